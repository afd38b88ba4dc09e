import { expect, test } from '../fixture'
import { card, press } from '../support/page'

test('a tab that has left is drawn in the vectors only while its messages are', async ({
  classroom,
}) => {
  const [ada, ben, cleo] = await classroom.open(3)
  await ada.show('chat')
  await cleo.cohort.chat.send('Bye')
  const messages = ada.page.getByRole('log').getByRole('article')
  await expect(messages).toHaveText([/\[0, 0, 1\].*Bye/s])
  await cleo.page.close()
  // They take turns, because the page folds up a long series from one author.
  for (let turn = 1; turn <= 6; turn++) {
    for (let count = 0; count < 9; count++) await [ben, ada][turn % 2].cohort.chat.send('More')
    for (const { cohort } of [ada, ben])
      await expect.poll(() => cohort.chat.messages()).toHaveLength(1 + 9 * turn)
  }
  await expect(messages.last()).toContainText('[27, 27]')
  await expect(card(ada, 'Your vector')).toContainText('Not drawn: 1 tab that wrote earlier')
  await press(ada, 'Show earlier messages')
  await expect(messages.last()).toContainText('[27, 27, 1]')
  await expect(card(ada, 'Your vector')).not.toContainText('Not drawn')
})
