// The two messages that every lesson of the chat is about.

export const QUESTION = 'Is the exam on Friday?'
export const REPLY = 'No, on Monday.'
export const NAMES = new Map([
  [QUESTION, 'question'],
  [REPLY, 'reply'],
])
