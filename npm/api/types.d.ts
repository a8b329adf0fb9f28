/** An option has the meaning of the flag of that name, unless a comment gives another. */
export interface BuildOptions {
  /** Paths, which may have a `*`. `out`, or the key, is the name in `outdir` without its extension. */
  entryPoints?: (string | { in: string, out: string })[] | Record<string, string>
  /** An entry that is no file. */
  stdin?: { contents: string | Uint8Array, resolveDir?: string, sourcefile?: string, loader?: Loader }
  /** packflat always bundles. */
  bundle?: true
  absWorkingDir?: string
  outfile?: string
  outdir?: string
  /** The folder from which the entries keep their paths in `outdir`. */
  outbase?: string
  /** `false` gives `outputFiles` instead of writing them. */
  write?: boolean
  allowOverwrite?: false
  metafile?: boolean
  manifest?: boolean | string
  report?: string

  platform?: 'browser' | 'node' | 'browserify'
  format?: 'iife' | 'esm' | 'cjs'
  /** Makes a UMD bundle under this name. */
  globalName?: string
  target?: string | string[]
  splitting?: boolean
  entryNames?: string
  chunkNames?: string
  assetNames?: string
  outExtension?: { '.js'?: string }
  publicPath?: string
  publicDir?: string
  banner?: { js?: string, css?: string }
  footer?: { js?: string, css?: string }

  minify?: boolean
  /** The three parts are supported only together. */
  minifySyntax?: boolean
  minifyWhitespace?: boolean
  minifyIdentifiers?: boolean
  keepNames?: boolean
  treeShaking?: boolean
  ignoreAnnotations?: boolean
  /** Licence comments are always kept. */
  legalComments?: 'inline' | 'eof'
  /** `ascii` needs `minify`. */
  charset?: 'utf8' | 'ascii'
  sourcemap?: boolean | 'linked' | 'inline' | 'external' | 'both'
  sourceRoot?: string
  sourcesContent?: boolean

  define?: Record<string, string>
  mode?: string
  envPrefix?: string | string[]
  external?: string[]
  packages?: 'bundle' | 'external'
  alias?: Record<string, string>
  loader?: Record<string, Loader>
  conditions?: string[]
  /** `browser`, `module` and `main`, with at most one more name before them. */
  mainFields?: string[]
  nodePaths?: string[]
  preserveSymlinks?: boolean
  /** Only the working folder's tsconfig.json, which is found without it. */
  tsconfig?: string
  jsx?: 'automatic' | 'transform'
  jsxDev?: boolean
  jsxFactory?: string
  jsxFragment?: string
  jsxImportSource?: string

  plugins?: PluginOption[]
  /** How many milliseconds a plugin has for an answer. The default is 60,000, and 0 sets no limit. */
  pluginTimeout?: number
  /** The default is `warning`. Those after it print no more. */
  logLevel?: 'silent' | 'error' | 'warning' | 'info' | 'debug' | 'verbose'
  logLimit?: number
  color?: boolean
}

/** The default export of packflat.config.js, or what that returns. */
export interface Config extends Omit<BuildOptions, 'absWorkingDir' | 'write' | 'stdin' | 'logLevel' | 'logLimit' | 'color'> {
  proxy?: Record<string, string>
  port?: number
  host?: string
}

export type Loader = 'js' | 'jsx' | 'ts' | 'tsx' | 'json' | 'css' | 'local-css' | 'file' | 'text' | 'dataurl' | 'base64' | 'binary' | 'empty'

export interface BuildResult {
  errors: Message[]
  warnings: Message[]
  outputFiles?: OutputFile[]
  metafile?: Metafile
}

export interface BuildFailure extends Error {
  errors: Message[]
  warnings: Message[]
}

export interface BuildContext {
  rebuild (): Promise<BuildResult>
  /** Builds now, and again after each change. */
  watch (): Promise<void>
  cancel (): Promise<void>
  dispose (): Promise<void>
  /** Always rejects: use the command `packflat serve`. */
  serve (): Promise<never>
}

export interface OutputFile {
  path: string
  contents: Uint8Array
  readonly text: string
  readonly hash: string
}

export interface Location {
  file: string
  namespace: string
  /** From 1. */
  line: number
  /** From 0, in bytes. */
  column: number
  length: number
  lineText: string
  suggestion: string
}

export interface Message {
  id: string
  pluginName: string
  text: string
  location: Location | null
  notes: { text?: string, location?: Partial<Location> | null }[]
  /** What a plugin has thrown, or given. */
  detail: any
}

export interface PartialMessage extends Partial<Omit<Message, 'location'>> {
  location?: Partial<Location> | null
}

export type ImportKind = 'entry-point' | 'import-statement' | 'require-call' | 'dynamic-import' | 'import-rule' | 'url-token'

export interface Metafile {
  inputs: Record<string, { bytes: number, imports: MetafileImport[], format?: 'cjs' | 'esm' }>
  outputs: Record<string, {
    bytes: number
    inputs: Record<string, { bytesInOutput: number }>
    imports: MetafileImport[]
    exports: string[]
    entryPoint?: string
    cssBundle?: string
  }>
}

export interface MetafileImport {
  path: string
  kind: ImportKind
  external?: boolean
  original?: string
}

export interface Plugin {
  name: string
  setup (build: PluginBuild): void | Promise<void>
}

/** Also fits a plugin that is declared with esbuild's types, whose options are not quite these. */
export interface AnyPlugin {
  name: string
  /** It has no signature, which would take the type from the parameter of an inline plugin. */
  setup: Function
}

/** A plugin for Vite or Rollup. Its hooks for modules run, and those for the output do not. */
export interface VitePlugin {
  name: string
  setup?: undefined
}

export type PluginOption = Plugin | AnyPlugin | VitePlugin | false | null | undefined | PluginOption[] | Promise<AnyPlugin | VitePlugin | false | null | undefined | PluginOption[]>

type Answer<T> = T | null | undefined | void | Promise<T | null | undefined | void>

export interface Findings {
  errors?: PartialMessage[]
  warnings?: PartialMessage[]
}

export interface PluginBuild {
  initialOptions: BuildOptions
  onResolve (options: { filter: RegExp, namespace?: string }, callback: (args: OnResolveArgs) => Answer<OnResolveResult>): void
  onLoad (options: { filter: RegExp, namespace?: string }, callback: (args: OnLoadArgs) => Answer<OnLoadResult>): void
  onStart (callback: () => Answer<Findings>): void
  onEnd (callback: (result: BuildResult) => Answer<Findings>): void
  onDispose (callback: () => void): void
  resolve (path: string, options?: Partial<Omit<OnResolveArgs, 'path'>>): Promise<ResolveResult>
  /** packflat's `build` and `context`, and a `transform` for TypeScript and JSX. */
  esbuild: any
}

export interface OnResolveArgs {
  path: string
  importer: string
  namespace: string
  resolveDir: string
  kind: ImportKind
  pluginData: any
  with: Record<string, string>
}

export interface OnResolveResult extends Findings {
  path?: string
  namespace?: string
  suffix?: string
  external?: boolean
  sideEffects?: boolean
  pluginData?: any
  watchFiles?: string[]
  watchDirs?: string[]
}

export interface ResolveResult {
  errors: Message[]
  warnings: Message[]
  path: string
  namespace: string
  suffix: string
  external: boolean
  sideEffects: boolean
  pluginData: any
}

export interface OnLoadArgs {
  path: string
  namespace: string
  suffix: string
  pluginData: any
  with: Record<string, string>
}

export interface OnLoadResult extends Findings {
  contents?: string | Uint8Array
  loader?: Loader | 'default'
  resolveDir?: string
  pluginData?: any
  watchFiles?: string[]
  watchDirs?: string[]
}
