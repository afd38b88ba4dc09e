// Short words that are hard to mishear or misspell.
const ADJECTIVES = (
  'amber brave brisk calm clever cosmic crisp eager fancy fuzzy gentle giant golden happy humble ' +
  'jolly kind lively lucky merry mighty noble olive polar proud purple quick rapid royal rusty ' +
  'sandy sharp silent silver sleepy smart snowy solar sunny super swift tidy tiny urban velvet vivid'
).split(' ')
const ANIMALS = (
  'badger bison camel cobra crab dingo dolphin dragon eagle falcon ferret fox frog gecko goat ' +
  'goose hippo koala lemur lion lobster monkey otter owl panda parrot pelican penguin pony puffin ' +
  'puma rabbit raven robin shark sloth spider squid swan tiger turtle walrus wolf wombat yak zebra'
).split(' ')

export function randomRoomCode(): string {
  const [a = 0, b = 0, c = 0] = crypto.getRandomValues(new Uint32Array(3))
  return `${ADJECTIVES[a % ADJECTIVES.length]}-${ANIMALS[b % ANIMALS.length]}-${20 + (c % 80)}`
}
