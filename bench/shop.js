// A generated React app in TSX, with CSS modules and a route for each screen.
const fs = require('fs')
const path = require('path')
const { nodeModules, write } = require('../test/support/tools')
const { upTo } = require('./measure')

const [SCREENS, CARDS] = [20, 30]

/** @param {number} width */
const sheet = (width, hue = 0) => `.card { border: ${width}px solid hsl(${hue} 60% 40%); display: grid }\n.card button:focus { outline: 1px dotted }\n`

/**
 * @param {number} n
 * @param {string} heading
 */
const card = (n, heading) => `import { useId, useReducer } from 'react'
${n % 3 ? 'const classes = { card: "plain" }' : `import classes from './Card${n}.module.css'`}

type Props = { stock: Record<string, number> }

export default function Card${n} ({ stock }: Props) {
  const id = useId()
  const [ordered, order] = useReducer((count: number, more: number) => Math.max(0, count + more), 0)
  const lines = Object.entries(stock).filter(([, left]) => left > ordered)
  return (
    <article className={classes.card} aria-labelledby={id}>
      <h3 id={id}>${heading}</h3>
      <dl>{lines.map(([name, left]) => <div key={name}><dt>{name}</dt><dd>{left - ordered}</dd></div>)}</dl>
      <button onClick={() => order(1)}>Order one more</button>
    </article>
  )
}
`

const routes = upTo(SCREENS).map(screen => `screen${screen}`)

const MAIN = `import type { ComponentType } from 'react'
import { createRoot } from 'react-dom/client'

const screens: Record<string, () => Promise<{ default: ComponentType }>> = {
${routes.map(route => `  '#${route}': () => import('./${route}/Screen')`).join(',\n')}
}
const root = createRoot(document.querySelector('main')!)

async function show () {
  const Screen = location.hash ? (await screens[location.hash]()).default : () => <p>Choose a screen.</p>
  root.render(<section data-route={location.hash.slice(1)}><Screen /></section>)
}
addEventListener('hashchange', show)
show()
`

/**
 * Writes the app into a folder, and returns that.
 * @param {string} dir
 */
function writeTo (dir) {
  const save = (name, text) => write(path.join(dir, name), text)
  save('index.html', '<!doctype html><title>Shop</title><main></main><script type="module" src="./main.tsx"></script>')
  save('tsconfig.json', JSON.stringify({ compilerOptions: { jsx: 'react-jsx' } }))
  save('main.tsx', MAIN)
  routes.forEach((route, screen) => {
    for (const n of upTo(CARDS)) {
      save(`${route}/Card${n}.tsx`, card(n, `Card ${n} of ${route}`))
      if (n % 3 === 0) save(`${route}/Card${n}.module.css`, sheet(1, screen * 16 + n))
    }
    const [imports, elements] = [n => `import Card${n} from './Card${n}'\n`, n => `<Card${n} stock={{ nails: 9 }} />`].map(text => upTo(CARDS).map(text).join(''))
    save(`${route}/Screen.tsx`, `${imports}export default () => <>${elements}</>\n`)
  })
  fs.symlinkSync(nodeModules, path.join(dir, 'node_modules'), 'junction')
  return dir
}

/** @type {(dir: string, heading: string) => void} Edits the first card of the first screen. */
const setHeading = (dir, heading) => write(path.join(dir, 'screen0/Card0.tsx'), card(0, heading))

/** @type {(dir: string, width: number) => void} Edits that card's CSS module. */
const setBorder = (dir, width) => write(path.join(dir, 'screen0/Card0.module.css'), sheet(width))

module.exports = { title: `${SCREENS * CARDS} React components in ${SCREENS} routes`, routes, writeTo, setHeading, setBorder }
