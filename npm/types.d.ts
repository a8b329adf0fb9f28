/// <reference types="node" />
import { Transform } from 'stream'
import * as api from './api/types'

/** Makes a browserify instance pack with packflat. */
declare function packflat (b: packflat.Browserify, options?: packflat.Options): void
/** Returns a stream that takes rows and gives a bundle, as browser-pack does. */
declare function packflat (options?: packflat.Options): packflat.Packer

declare namespace packflat {
  /** Builds once. It rejects with a BuildFailure. */
  function build (options: BuildOptions & { write: false, metafile: true }): Promise<BuildResult & { outputFiles: OutputFile[], metafile: Metafile }>
  function build (options: BuildOptions & { write: false }): Promise<BuildResult & { outputFiles: OutputFile[] }>
  function build (options: BuildOptions & { metafile: true }): Promise<BuildResult & { metafile: Metafile }>
  function build (options: BuildOptions): Promise<BuildResult>
  /** Keeps a process for several builds, until it is disposed. */
  function context (options: BuildOptions): Promise<BuildContext>

  type BuildOptions = api.BuildOptions
  type BuildResult = api.BuildResult
  type BuildFailure = api.BuildFailure
  type BuildContext = api.BuildContext
  type Config = api.Config
  type OutputFile = api.OutputFile
  type Metafile = api.Metafile
  type Message = api.Message
  type PartialMessage = api.PartialMessage
  type Loader = api.Loader
  type Plugin = api.Plugin
  type PluginBuild = api.PluginBuild
  type OnResolveArgs = api.OnResolveArgs
  type OnResolveResult = api.OnResolveResult
  type OnLoadArgs = api.OnLoadArgs
  type OnLoadResult = api.OnLoadResult

  /** A browserify instance. */
  interface Browserify {
    plugin (...args: any[]): unknown
    pipeline: unknown
  }

  interface Options {
    /** The stream takes row objects instead of JSON text. */
    raw?: boolean
    /** The bundle's shape. The default is `iife`. */
    format?: 'iife' | 'esm' | 'cjs' | 'bare'
    /** `false` leaves out the outer function, as `format: 'bare'` does. */
    iife?: boolean
    /** Makes a UMD bundle under this name, which may be dotted. */
    standalone?: string
    /** Makes these modules external, and takes each from a dotted global: `{ react: 'React' }`. */
    global?: Record<string, string> | string | string[]
    /** Gives the modules what they have in Node.js, such as `require.main`. browserify's `node` implies it. */
    node?: boolean
    /** The id of the module that it exports. The default is the last entry or exposed row. */
    standaloneModule?: string | number

    /** Publishes the bundle's require function. */
    hasExports?: boolean
    /** Lets other scripts require every module by its id. */
    exposeAll?: boolean
    /** The global that the require function is assigned to. The default is `require`. */
    externalRequireName?: string

    /** Appends an inline source map. */
    debug?: boolean
    /** Writes the source map to this file, and links to it by its base name. `true` and `'inline'` append it instead. */
    sourcemap?: string | boolean
    /** The folder from which the map's `sources` lead to the files. The default is that of the map's file. */
    sourcesFrom?: string
    /** The map's `sourceRoot`. */
    sourceRoot?: string
    /** `false` leaves the sources' text out of the map. */
    sourcesContent?: boolean
    /** Starts the map's comment. The default is `//#`. */
    sourceMapPrefix?: string
    /** The folder that file names in maps, messages and the report are relative to. */
    basedir?: string

    /** `false` leaves finding the modules to browserify alone, which knows neither ES modules nor `exports`. */
    discover?: boolean
    /** The rules for `require` and for globals. The default is `browser` if an entry is an ES module, else `browserify`. */
    platform?: 'browserify' | 'browser' | 'node'
    /** More conditions to match in `exports` and `imports` maps. */
    conditions?: string | string[]

    /** Defines `process.env.NODE_ENV`: as `"development"` in that mode, and as `"production"` in any other. */
    mode?: string
    /** Replaces dotted globals. A string is JSON, a dotted name or a quoted string: `{ VERSION: "'1.2'" }`. */
    define?: Record<string, unknown> | string | string[]
    /** `false` keeps unused code. */
    shake?: boolean
    /** Disregards a row's `pure`, and the comments `__PURE__` and `__NO_SIDE_EFFECTS__`. */
    ignoreAnnotations?: boolean
    /** Writes the bundle in few bytes. Licence comments stay. */
    minify?: boolean
    /** With `minify`, keeps the `name` of functions and classes. */
    keepNames?: boolean
    /** Lowers the syntax for an edition or for engines: `'es2017'` or `['chrome80', 'safari14']`. */
    target?: string | string[]
    /** Text to put before and after the bundle. */
    banner?: string
    footer?: string
    /** Writes what became of each module to this file: a treemap if it ends in `.html`, else JSON. */
    report?: string
    /** Prints, to standard error, what keeps these files, packages, declarations or exports in the bundle. */
    why?: string | string[]

    /** `module` allows `import` in rows, and `export` in the entry. */
    sourceType?: 'script' | 'module'
    /** With `esm`: `node` makes the default export `module.exports` even if that is marked `__esModule`. */
    interop?: 'auto' | 'node'
    /** With `esm`: names to export besides those that can be seen in the code. */
    export?: string | string[]
    /** With `esm`: the specifier to import each external module by. */
    importAs?: Record<string, string> | string | string[]

    /** Accepted for browser-pack-flat's sake. All current syntax is always read. */
    ecmaVersion?: number | string
  }

  /** One module, as module-deps describes it. */
  interface Row {
    id: string | number
    source: string
    /** The id for each argument of `require`. An id that names no row is an external module. */
    deps?: Record<string, string | number | false | null | undefined>
    /** Like `deps`, where `import` and `import()` lead elsewhere. `false` leaves an `import()` to the host. */
    imports?: Row['deps']
    /** By default the extensions `.mjs` and `.cjs` of `file` decide, and otherwise the syntax. */
    type?: 'module' | 'commonjs'
    /** An ES module without side effects, which is left out if none of its exports is used. */
    pure?: boolean
    entry?: boolean
    order?: number
    /** Lets other scripts require the module by its id. */
    expose?: string | boolean
    file?: string
    sourceFile?: string
    nomap?: boolean
  }

  /** As on browser-pack's stream, the two properties may be set while rows are being written. */
  interface Packer extends Transform {
    hasExports?: boolean
    standaloneModule?: string | number
  }

  /** What the stream fails with. The place is that of the first problem, and counts from 1. */
  interface PackError extends Error {
    file?: string
    line?: number
    column?: number
  }
}

export = packflat
