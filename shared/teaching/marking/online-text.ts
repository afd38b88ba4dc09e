// Code that was pasted into Moodle's or Canvas's text box comes as a page of HTML.

/** Those that an editor writes for the characters of code, and for their typeset look-alikes. */
const ENTITIES = new Map(
  Object.entries({
    ...{ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' },
    ...{ lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”', ndash: '–', mdash: '—', hellip: '…' },
  }),
)

function characterOf(entity: string, name: string): string {
  if (!name.startsWith('#')) return ENTITIES.get(name) ?? entity
  const code = Number(name.replace('#', '0'))
  return code <= 0x10ffff ? String.fromCodePoint(code) : entity
}

/** What stands between each such tag and its end. */
const insidesOf = (tag: string, html: string): string[] =>
  html
    .split(new RegExp(`<${tag}\\b[^<>]*>`, 'i'))
    .slice(1)
    .map((rest) => rest.split(new RegExp(`</${tag}>`, 'i'))[0] ?? '')

/** The code blocks if they hold the solution, or else all the text. */
export function textOfPage(html: string): string {
  // Canvas puts the assignment's title and the student's name first.
  const body = (insidesOf('body', html)[0] ?? html).replace(/^\s*<h1>[^<]*<\/h1>/, '')
  const blocks = insidesOf('pre', body).join('\n')
  return (blocks.includes('export') ? blocks : body)
    .replace(/(?:<br\b[^<>]*>|<\/(?:p|div|li|pre|h\d)>)(?:\r?\n)?/gi, '\n')
    .replace(/<[^<>]*>/g, '')
    .replace(/&(#?\w+);/g, characterOf)
    .replaceAll('\u00a0', ' ')
    .trim()
}
