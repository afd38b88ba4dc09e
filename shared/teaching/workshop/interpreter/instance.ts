// One copy of QuickJS, with a memory of its own. All its state is in that memory, so copying the
// bytes back takes it back in time. That is far faster than starting the code afresh. It is called
// through its C functions, since a wrapper would keep state outside that memory.

import {
  EvalFlags,
  type BorrowedHeapCharPointer,
  type JSBorrowedCharPointer,
  type JSContextPointer,
  type JSRuntimePointer,
  type JSValuePointer,
  type QuickJSEmscriptenModule,
} from '@jitl/quickjs-ffi-types'
import loadModule from '@jitl/quickjs-wasmfile-release-sync/emscripten-module'
import { QuickJSFFI } from '@jitl/quickjs-wasmfile-release-sync/ffi'
import { MEMORY_MB } from './faults'

// Browsers and Node both have it, but shared/ is compiled without either's types.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => Memory
  compile(bytes: ArrayBuffer): Promise<object>
  instantiate(compiled: object, imports: object): Promise<never>
}

interface Memory {
  buffer: ArrayBuffer
  grow(pages: number): number
}

const MB = 2 ** 20
const PAGES = MEMORY_MB * 16
/** The memory holds the static data, then Emscripten's stack of this size, and then the heap. */
const STACK_BYTES = 5 * MB
/** Covers what the allocator keeps just outside a block. */
const MARGIN = 4_096
/** Small enough that QuickJS notices a runaway recursion before the browser's own stack ends. */
const CALL_STACK_BYTES = 128 * 1_024

export type Value = JSValuePointer

/** The code threw. `copy` is what it threw, as JSON has it. */
export class Thrown extends Error {
  constructor(readonly copy: unknown) {
    super('The code threw.')
  }
}

export interface Host {
  /** The one function that the code can call. */
  ask(text: string): number | string | undefined
  /** QuickJS asks after every 10,000 calls and jumps. */
  shouldStop(): boolean
}

const modules = new WeakMap<ArrayBuffer, object>()

/** Only once, since the engine goes on making a module faster as it is used. */
export async function compile(wasm: ArrayBuffer): Promise<object> {
  const compiled = modules.get(wasm) ?? (await WebAssembly.compile(wasm))
  modules.set(wasm, compiled)
  return compiled
}

export async function newInstance(compiled: object): Promise<Instance> {
  // QuickJS's own limit on memory does not hold in WebAssembly. Asking for all of it now means that
  // a machine which is short of memory fails here, and not in the student's code.
  const wasmMemory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES })
  const module = await new Promise<QuickJSEmscriptenModule>((resolve, reject) => {
    const instantiateWasm = (imports: object, done: (instance: never) => void): unknown =>
      WebAssembly.instantiate(compiled, imports).then(done, reject)
    const options = { wasmMemory, instantiateWasm, printErr: () => undefined }
    loadModule(options as object).then(resolve, reject)
  })
  return new Instance(module, wasmMemory)
}

export class Instance {
  private readonly c: QuickJSFFI
  private readonly bytes: Uint8Array
  private readonly pointers: Uint32Array
  private readonly heapStart: number
  /** Room for one pointer, where a C function wants the address of one. */
  private readonly slot: number
  private readonly erase: () => void
  private runtime = 0 as JSRuntimePointer
  private context = 0 as JSContextPointer
  /** Whether the memory has been full since the code started. */
  private wasFull = false

  constructor(
    private readonly module: QuickJSEmscriptenModule,
    memory: Memory,
  ) {
    this.c = new QuickJSFFI(module)
    this.bytes = new Uint8Array(memory.buffer)
    this.pointers = new Uint32Array(memory.buffer)
    // Emscripten asks for more only when there is no room left.
    memory.grow = () => {
      this.wasFull = true
      throw new RangeError('The memory cannot grow.')
    }
    this.heapStart = this.slot = module._malloc(4)
    this.erase = this.mark()
  }

  /** Returns a function that comes back to this moment. It must be before the student's code has run. */
  mark(): () => void {
    const { module, bytes, heapStart } = this
    // No gap in the heap is this large yet, so the block lies at its end.
    const heapEnd = module._malloc(8 * MB)
    module._free(heapEnd)
    const statics = bytes.slice(0, heapStart - STACK_BYTES)
    const heap = bytes.slice(heapStart - MARGIN, heapEnd + MARGIN)
    return () => {
      this.wasFull = false
      bytes.set(statics)
      bytes.set(heap, heapStart - MARGIN)
    }
  }

  /** Forgets everything, and begins with the bare language. Returns `host.ask` as the code sees it. */
  begin(host: Host): Value {
    const { c } = this
    this.erase()
    this.runtime = c.QTS_NewRuntime()
    c.QTS_RuntimeSetMaxStackSize(this.runtime, CALL_STACK_BYTES)
    c.QTS_RuntimeEnableInterruptHandler(this.runtime)
    this.context = c.QTS_NewContext(this.runtime, 0 as never)
    this.module.callbacks = {
      shouldInterrupt: () => (host.shouldStop() ? 1 : 0),
      callFunction: (_asyncify, context, _this, _count, args) => {
        const text = c.QTS_GetString(context, c.QTS_ArgvGetJSValueConstPointer(args, 0))
        const answer = host.ask(this.read(text))
        if (answer === undefined) return 0 as Value
        return typeof answer === 'number'
          ? c.QTS_NewFloat64(context, answer)
          : this.newString(answer)
      },
      freeHostRef: () => undefined,
    } as Partial<QuickJSEmscriptenModule['callbacks']> as QuickJSEmscriptenModule['callbacks']
    return c.QTS_NewFunction(this.context, 'ask', 1, false, 1 as never)
  }

  evaluate(script: string): Value {
    return this.parse(script, 'prelude', EvalFlags.JS_EVAL_TYPE_GLOBAL)
  }

  /** It is run by the first `import(name)`. */
  compileModule(code: string, name: string): void {
    this.parse(code, name, EvalFlags.JS_EVAL_TYPE_MODULE | EvalFlags.JS_EVAL_FLAG_COMPILE_ONLY)
  }

  call(action: Value, argument: Value): Value {
    const { c, context, slot } = this
    this.pointers[slot / 4] = argument
    return this.orThrow(c.QTS_Call(context, action, c.QTS_GetUndefined(), 1, slot as never))
  }

  /** Calls it with a text, and keeps nothing. */
  tell(action: Value, text: string): void {
    const argument = this.newString(text)
    this.c.QTS_FreeValuePointer(this.context, this.call(action, argument))
    this.c.QTS_FreeValuePointer(this.context, argument)
  }

  /** Whether a promise has something to run. */
  hasJobs(): boolean {
    return this.c.QTS_IsJobPending(this.runtime) !== 0
  }

  runJobs(most: number): void {
    const { c, context } = this
    const countOrError = c.QTS_ExecutePendingJob(this.runtime, most, this.slot as never)
    if (!(c.QTS_GetFloat64(context, countOrError) >= 1)) throw this.thrown(countOrError)
    c.QTS_FreeValuePointer(context, countOrError)
  }

  private parse(code: string, name: string, flags: number): Value {
    const result = this.withText(code, (text, length) =>
      this.c.QTS_Eval(this.context, text, length, name, 0 as never, flags as never),
    )
    return this.orThrow(result)
  }

  private orThrow(result: Value): Value {
    const error = this.c.QTS_ResolveException(this.context, result)
    if (error) throw this.thrown(error)
    return result
  }

  private thrown(error: Value): Thrown {
    const text = this.read(this.c.QTS_Dump(this.context, error))
    // With no room for an error, QuickJS throws null, or cannot say what it threw.
    if (this.wasFull && (text === 'null' || text === ''))
      return new Thrown({ name: 'InternalError', message: 'out of memory' })
    try {
      return new Thrown(JSON.parse(text))
    } catch {
      return new Thrown(text)
    }
  }

  private newString(text: string): Value {
    return this.withText(text, (chars) => this.c.QTS_NewString(this.context, chars))
  }

  private withText(
    text: string,
    use: (chars: BorrowedHeapCharPointer, length: number) => Value,
  ): Value {
    const { module } = this
    const length = module.lengthBytesUTF8(text)
    const chars = module._malloc(length + 1)
    if (!chars) throw new RangeError('QuickJS has no memory left.')
    module.stringToUTF8(text, chars as never, length + 1)
    const value = use(chars as never, length)
    module._free(chars)
    return value
  }

  private read(chars: JSBorrowedCharPointer): string {
    const text = this.module.UTF8ToString(chars)
    this.c.QTS_FreeCString(this.context, chars)
    return text
  }
}
