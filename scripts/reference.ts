// Writes the inputs into action.yml, and the inputs, commands and flags into the reference.
import { dump } from 'js-yaml'
import { COMMAND_NAMES, COMMANDS, flagOf, usageOf } from '../src/cli/commands.js'
import { OPTIONS, plainText } from '../src/common/options.js'

const INPUTS = Object.entries(OPTIONS)
  .filter(([, option]) => option.input)
  .map(([name, { input, ...option }]) => {
    const { about, isList, default: value } = { ...option, ...input }
    return { name, value, about: isList ? `${about} Write one per line.` : about }
  })

const code = text => (text ? `\`${text}\`` : '')

/** Puts these rows into the table that has these headings. */
function withTable(page, headings, rows) {
  const line = cells => `| ${cells.join(' | ')} |\n`
  const start = page.indexOf(line(headings))
  if (start < 0) throw new Error(`The reference has no table of ${headings}.`)
  const table = `${line(headings)}|${'---|'.repeat(headings.length)}\n${rows.map(line).join('')}`
  return page.slice(0, start) + table + page.slice(start).replace(/^(\|.*\n)+/, '')
}

function actionYml(text) {
  const inputs = INPUTS.map(({ name, about, value }) => [
    name,
    { description: plainText(about), ...(value && { default: value }) }
  ])
  return text.replace(/^inputs:\n( .*\n)+/m, () => dump({ inputs: Object.fromEntries(inputs) }, { lineWidth: -1 }))
}

function reference(page) {
  const inputs = INPUTS.map(({ name, value, about }) => [code(name), code(value), about])
  const commands = COMMAND_NAMES.map(name => [code(`mmoda-gallery ${usageOf(name)}`), COMMANDS[name].summary])
  const flags = Object.entries(OPTIONS).flatMap(([name, { about, default: value, input, isList }]) => {
    const takenBy = COMMAND_NAMES.filter(command => COMMANDS[command].options.includes(name))
    const meaning =
      input && !input.about ? 'As the input.' : `${about}${value ? ` The default is ${code(value)}.` : ''}`
    return takenBy.length > 0
      ? [[code(flagOf(name)), takenBy.join(', '), isList ? `${meaning} It may be repeated.` : meaning]]
      : []
  })
  const tables = [
    [['Input', 'Default', 'Meaning'], inputs],
    [['Command', 'What it does'], commands],
    [['Flag', 'Commands', 'Meaning'], flags]
  ]
  return tables.reduce((text, [headings, rows]) => withTable(text, headings, rows), page)
}

/** For each generated file, a function that takes its text and returns the updated text. */
export const GENERATED = { 'action.yml': actionYml, 'docs/reference.md': reference }
