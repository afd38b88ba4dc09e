import * as v from 'valibot'
import { entry, Vector } from '../../helpers/vector'
import { Label, PeerId } from '../../protocol/basics'
import { ChatText } from '../../protocol/text'

/** The limit is per author, so that one author's flood does not push out the others' messages. */
export const HISTORY_KEPT = 2_000
const HISTORY_KEPT_IN_ALL = 10_000

const Post = v.pipe(
  v.object({ author: PeerId, name: Label, text: ChatText, ts: Vector }),
  v.check(({ author, ts }) => entry(ts, author) > 0),
)
export type Post = v.InferOutput<typeof Post>

export const HistoryPart = v.object({ posts: v.array(Post), forgotten: Vector })
export type HistoryPart = v.InferOutput<typeof HistoryPart>

export function idOf(post: Pick<Post, 'author' | 'ts'>): string {
  const number = post instanceof DeliveredPost ? post.number : entry(post.ts, post.author)
  return `${post.author}:${number}`
}

/**
 * A post as the history keeps it. Its vector has an entry for everyone who has ever written, and
 * as a plain list of counts that takes a fraction of the memory.
 */
export class DeliveredPost implements Post {
  readonly author: PeerId
  readonly name: string
  readonly text: string
  /** It is its author's first, second, third… message. */
  readonly number: number
  private readonly counts: number[]

  /** All posts of a history share `authors`, which only ever grows. */
  constructor(
    { author, name, text, ts }: Post,
    readonly deliveredAt: number,
    private readonly authors: Set<PeerId>,
  ) {
    this.author = author
    this.name = name
    this.text = text
    this.number = entry(ts, author)
    for (const id in ts) authors.add(id)
    this.counts = [...authors].map((id) => entry(ts, id))
  }

  get ts(): Vector {
    const ts: Vector = {}
    for (const [index, id] of [...this.authors].entries()) {
      const count = this.counts[index]
      if (count) ts[id] = count
    }
    return ts
  }
}

/** The messages that a tab has shown, as far back as it keeps them. */
export class ChatHistory {
  /** How many of each author's oldest messages have been dropped from the history. */
  readonly forgotten: Vector = {}
  /** A set keeps its order, and drops from the middle without moving the rest. */
  private readonly kept = new Set<DeliveredPost>()
  private readonly byAuthor = new Map<PeerId, DeliveredPost[]>()
  private readonly authors = new Set<PeerId>()

  get posts(): DeliveredPost[] {
    return [...this.kept]
  }

  add(shown: Post, deliveredAt: number): void {
    const post = new DeliveredPost(shown, deliveredAt, this.authors)
    const theirs = this.byAuthor.get(post.author) ?? []
    this.byAuthor.set(post.author, theirs)
    theirs.push(post)
    this.kept.add(post)
    if (theirs.length > HISTORY_KEPT) this.forgetOldestOf(theirs)
    else if (this.kept.size > HISTORY_KEPT_IN_ALL) {
      const busiest = [...this.byAuthor.values()].reduce((a, b) => (b.length > a.length ? b : a))
      this.forgetOldestOf(busiest)
    }
  }

  /** The posts that the vector `upTo` counts and the vector `after` does not. */
  between(after: Vector, upTo: Vector, most: number): HistoryPart {
    const posts = this.posts
      .filter(
        ({ author, number }) => entry(after, author) < number && number <= entry(upTo, author),
      )
      .slice(0, most)
      .map(({ author, name, text, ts }) => ({ author, name, text, ts }))
    return { posts, forgotten: this.forgotten }
  }

  private forgetOldestOf(posts: DeliveredPost[]): void {
    const oldest = posts.shift()
    if (!oldest) return
    const { author, number } = oldest
    this.kept.delete(oldest)
    this.forgotten[author] = Math.max(entry(this.forgotten, author), number)
  }
}
