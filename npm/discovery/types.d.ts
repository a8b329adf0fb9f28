// What discovery uses of browserify, and what the binary answers. None of it is public.
import { EventEmitter } from 'events'
import { Duplex, Stream } from 'stream'
import { Options, Packer, Row } from '../types'

export type Platform = NonNullable<Options['platform']>

/** One stage of a pipeline. */
export interface Stage {
  get (index: number): Stream
  indexOf (stream: Stream): number
  push (stream: Stream): void
  unshift (stream: Stream): void
  splice (index: number, count: number, stream: Stream): void
}

export interface Pipeline extends EventEmitter {
  get (label: string): Stage
}

/** browserify has no public way to reach the members with an underscore. */
export interface Browserify extends EventEmitter {
  pipeline: Pipeline
  argv?: { o?: unknown, outfile?: unknown }
  _options: Options & {
    prelude?: string
    bare?: boolean
    builtins?: unknown
    commondir?: boolean
    browserField?: string | boolean
    bundleExternal?: boolean
    ignoreMissing?: boolean
    insertGlobals?: boolean
    insertGlobalVars?: Record<string, unknown>
    detect?: unknown
  }
  _bpack: Packer
  _mdeps: ModuleDeps
  _bresolve: Resolve
  _expose: Record<string, string>
  _external: string[]
  external (module: string): unknown
  _exclude: string[]
  _ignore: string[]
  _extensions: string[]
  _syntaxCache: object
}

/** The module on whose behalf module-deps resolves. It makes a new one for each request. */
export interface Parent {
  id: string
  filename: string
  basedir: string
}

export interface Manifest {
  exports?: unknown
  browserify?: { transform?: unknown }
}

export type Resolved = (error: Error | null, file?: string, manifest?: Manifest, foundAs?: string) => void
export type Resolve = (id: string, parent: Parent, done: Resolved) => void
export type GlobalsTransform = (file: string) => Duplex

export interface ModuleDeps extends EventEmitter {
  basedir: string
  paths: string[]
  entries: string[]
  top: Parent
  visited: Record<string, boolean>
  cache?: Record<string, { source: string }>
  pkgCache: Record<string, unknown>
  transforms: unknown[]
  globalTransforms: Array<[string | GlobalsTransform, object]>
  options: {
    modules: Record<string, string>
    filter (id: string): boolean
    postFilter (id: string, file?: string, manifest?: Manifest): boolean
  }
  resolve: Resolve
  resolver: Resolve
  detective (source: string): string[]
  parseDeps (file: string, source: string): string[]
  getTransforms (file: string, ...rest: unknown[]): Duplex
  persistentCache (file: string, id: string, manifest: unknown, read: unknown, done: (error: Error | null, kept?: { source: string }) => void): void
  push (row: PipelineRow | null): boolean
  _isTopLevel (file: string): boolean
}

export interface PipelineRow extends Row {
  deps: NonNullable<Row['deps']>
  dedupe?: string
  dedupeIndex?: number
}

/** One way in which a module asks for another. */
export interface Request {
  specifier: string
  kind: 'require' | 'import' | 'import()'
  /** The function that is called may not be the module's require. */
  optional?: boolean
  /** It is a require whose value the code does not use. */
  discarded?: boolean
  attributes?: { Type: string }
  line?: number
  column?: number
}

/** What the binary finds in a text. */
export interface Facts {
  type?: Row['type']
  isES?: boolean
  /** It has `import`, `export` or the like. This is told only of an entry, and of a text with a fault. */
  hasModuleSyntax?: boolean
  isSideEffectFree?: boolean
  requests: Request[]
  /** Only insert-module-globals can tell which globals to inject. This is told only of CommonJS on the platform `browserify`. */
  hasAmbiguousGlobal?: boolean
  /** How it uses the globals that are to be injected, such as `process.env` and `Buffer`. */
  globalUses?: string[]
  /** It is CommonJS in the wrapper for `process`, and only calls `process.emitWarning`. */
  onlyEmitsWarnings?: boolean
  fault?: { text: string, line: number, column: number, sourceLine: string, caret: number }
}

/** The synthetic CommonJS module from which an ES module imports its globals. */
export interface GlobalsModule {
  names: string[]
  source: string
  specifiers: string[]
}

/** A text's facts, as browserify's pipeline needs them. */
export interface Description extends Facts {
  source: string
  /** The requests for each key of the row's `deps`. The first decides how the key is resolved. */
  byKey: Map<string, Request[]>
  globalsModule?: GlobalsModule
}

/** Where the binary finds that a request leads. */
export interface Target {
  file?: string
  /** The query and fragment of an import's URL. */
  suffix?: string
  /** The real path of what `require` gets, where `file` comes from the field "module". */
  main?: string
  /** The package or core module that a specifier such as `#fs` stands for. */
  alias?: string
  /** It is a URL that only the host can load, and this is the warning for a bundle that is no ES module. */
  remote?: string
  /** The reason that there is no file, if there is more to say than that it is missing. */
  why?: string
  isMissing?: boolean
}

/** What is known of a dependency besides the file that a row's `deps` give. */
export interface Resolution extends Pick<Target, 'suffix' | 'main' | 'remote'> {
  /** The id to ask other bundles or the host for. */
  external?: string
  /** Why it cannot be bundled. That fails the build only if no `import()` can be left to the host instead. */
  error?: Error
}

/** A row, while the whole graph is at hand. */
export interface Module {
  row: PipelineRow
  file: string
  /** A JSON file has none. */
  description?: Description
  resolutions: Map<string, Resolution>
  /** The module in the bundle that each key leads to. */
  targets: Map<string, Module>
}
