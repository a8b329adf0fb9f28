// The sections of a fault's description.

const section = (title, text) => text?.trim() ? `-- ${title} --\n${text.trim()}\n` : ''

/** The oracle's log and packflat's, with a mark at the first line that differs. */
function showLogs (oracle, want, got) {
  const differs = got ? want.findIndex((line, i) => line !== got[i]) : -1
  const showLog = lines => lines?.map((line, i) => `${i === differs ? '>' : '|'} ${line}`).join('\n') || (lines && '(empty)')
  return section(`log of ${oracle}`, showLog(want)) + section('log of packflat', showLog(got))
}

module.exports = { section, showLogs }
