import { asObject } from '../common/json.js'
import { Problems } from '../common/problems.js'
import { PRODUCT_KEYS } from '../manifest/keys.js'
import { readAssignments } from '../notebook/assignments.js'
import { type Cell, codeTagged } from '../notebook/cell.js'
import { NUMBER } from '../notebook/exact-json.js'
import { findOverwriting, isUsed } from '../notebook/parameter-use.js'
import { termsIn } from './outputs.js'
import { keyLine } from './yaml.js'

/** The keys that MMODA's common parameters fill. Each is marked by a term of its ontology, or else by a usual name. */
const COMMON = {
  src_name: { term: /^AstrophysicalObject/, name: /^(src|source)_?name$/i },
  RA: { term: /^PointOfInterestRA$/, name: /^ra$/i },
  DEC: { term: /^PointOfInterestDEC$/, name: /^dec$/i },
  T1: { term: /^StartTime/, name: /^(T1|[Tt]_?start|TSTART)(_utc)?$/ },
  T2: { term: /^EndTime/, name: /^(T2|[Tt]_?stop|TSTOP)(_utc)?$/ }
}
/** The names of a band's ends, without a unit. Others, such as Efit_min, limit something else. */
const BAND_NAMES = {
  e1_kev: /^(e(nergy)?_?(min|low?|1)|(min|low)_?e(nergy)?)$/i,
  e2_kev: /^(e(nergy)?_?(max|hi(gh)?|2)|(max|high)_?e(nergy)?)$/i
}
const UNIT = /(?:^|_)([kMGT]?eV|kev)$/

type Key = keyof typeof COMMON | keyof typeof BAND_NAMES

/** Terms that say nothing of what a parameter measures, or in which unit. */
const NEUTRAL =
  /^(Float|Integer|String|\w*Parameter|optional|label|description|group|unit|format|\w*limits?|allowed_values?)$/i
const ENERGY = /Energy(?!_)|(^|_)[kMGT]?eV$/
/** The other terms that a key's parameter may have. With any besides, such as unit:hour, its value may mean something else. */
const AGREEING: Record<Key, RegExp> = {
  src_name: /^AstrophysicalObject/,
  RA: /^(PointOfInterestRA|(RightAscension|Angle)?(deg(rees?)?)?)$/i,
  DEC: /^(PointOfInterestDEC|(Declination|Angle)?(deg(rees?)?)?)$/i,
  T1: /^((Start)?Time(Instant)?)?(ISOT|MJD)?$/,
  T2: /^((End)?Time(Instant)?)?(ISOT|MJD)?$/,
  e1_kev: ENERGY,
  e2_kev: ENERGY
}

interface Parameter {
  name: string
  /** Undefined if it takes running Python to know. */
  value: unknown
  terms: string[]
}

/** A parameter as the value of a key. */
interface Choice extends Parameter {
  key: Key
  unit?: string
}

/** The lines that take a product's source, position, period and band from parameters, or say why they do not. */
export function parameterLines(cells: Cell[]): string[] {
  const parameters = [...readAssignments(codeTagged(cells, 'parameters'))].map(([name, { value, statement }]) => ({
    name,
    value,
    terms: termsIn(statement)
  }))
  const common = (...keys: (keyof typeof COMMON)[]): Choice[] =>
    keys.flatMap(key => {
      const annotated = parameters.find(({ terms }) => terms.some(term => COMMON[key].term.test(term)))
      const parameter = annotated ?? parameters.find(({ name }) => COMMON[key].name.test(name))
      return parameter ? { ...parameter, key } : []
    })
  const [source, position, period] = [common('src_name'), common('RA', 'DEC'), common('T1', 'T2')]
  const band = findBand(parameters)

  // MMODA passes these parameters to every notebook, so many notebooks declare them and never use them.
  const unused = (choices: Choice[]): string | undefined => {
    const ignored = choices.find(({ name }) => !isUsed(cells, name))
    return ignored && `the notebook never uses ${ignored.name}`
  }
  const pairDoubt = (pair: Choice[]): string | undefined =>
    pair.length < 2 ? 'the other half is no parameter' : doubtAbout(pair, cells)
  const isOrigin = position.every(({ value }) => Number(asObject(value)[NUMBER]) === 0)
  const positionDoubt = unused(position) ?? pairDoubt(position) ?? (isOrigin ? '0, 0 is a placeholder' : undefined)
  return [
    ...toLines(source, doubtAbout(source, cells) ?? (positionDoubt && unused(source))),
    ...toLines(position, positionDoubt),
    ...toLines(period, unused(period) ?? pairDoubt(period)),
    ...toLines(
      band,
      unused(band) ?? pairDoubt(band) ?? (band.every(({ unit }) => unit) ? undefined : 'no unit is annotated')
    )
  ]
}

function findBand(parameters: Parameter[]): Choice[] {
  return (['e1_kev', 'e2_kev'] as const).flatMap(key => {
    const parameter = parameters.find(({ name }) => BAND_NAMES[key].test(name.replace(UNIT, '')))
    if (!parameter) return []
    const { name, terms } = parameter
    const stated = [...terms, name].map(word => UNIT.exec(word)?.[1]).find(Boolean)
    const isIntegral = terms.some(term => /^(ISGRI|JEMX)Energy$/.test(term))
    return { ...parameter, key, unit: stated?.replace('kev', 'keV') ?? (isIntegral ? 'keV' : undefined) }
  })
}

function doubtAbout(choices: Choice[], cells: Cell[]): string | undefined {
  for (const choice of choices) {
    const { key, name, value, terms } = choice
    const other = terms.find(term => !NEUTRAL.test(term) && !AGREEING[key].test(term))
    if (other) return `${name} is annotated with ${other}`
    if (value === undefined) return `the default of ${name} takes running Python to know`
    if (!isValid(choice)) return `the default of ${name} is no value for ${key}`
    if (findOverwriting(cells, name, value)) return `a later cell sets ${name} to something else`
  }
  return undefined
}

function isValid({ key, value }: Choice): boolean {
  const text = typeof value === 'string' ? value : asObject(value)[NUMBER]
  if (typeof text !== 'string' || text.trim() === '') return false
  const node = { kind: 'scalar', text, plain: false, at: { file: '', line: 1 } } as const
  return new Problems().attempt(() => PRODUCT_KEYS[key].read(node)) !== undefined
}

/** A doubtful parameter gets only an explanation. A line to uncomment would invite the wrong value. */
function toLines(choices: Choice[], doubt: string | undefined): string[] {
  if (choices.length === 0) return []
  if (doubt) return [`# No ${choices.map(({ key }) => key).join(' or ')} is taken from the parameters, since ${doubt}.`]
  return choices.map(({ key, name, unit }) => keyLine(key, `\${parameters.${name}}${unit ? ` ${unit}` : ''}`))
}
