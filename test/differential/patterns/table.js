/**
 * A table of templates, one to a line. A line that starts with `!` is a hazard: it is meant to defeat
 * an optimisation, so clean graphs never use it. ´ stands for a backquote and §{ for ${. writer.js
 * lists the @placeholders.
 */
function table (strings) {
  const lines = strings.raw[0].split('\n').map(line => line.trim().replaceAll('´', '`').replaceAll('§{', '${')).filter(Boolean)
  return {
    plain: lines.filter(line => !line.startsWith('! ')),
    hazards: lines.filter(line => line.startsWith('! ')).map(line => line.slice(2))
  }
}

module.exports = { table }
