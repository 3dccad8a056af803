import { asObject } from '../common/json.js'
import { Problems } from '../common/problems.js'
import { PRODUCT_KEYS } from '../manifest/keys.js'
import { readAssignments } from '../notebook/assignments.js'
import { type Cell, codeTagged } from '../notebook/cell.js'
import { NUMBER } from '../notebook/exact-json.js'
import { findOverwriting, isUsed } from '../notebook/parameter-use.js'
import { ontologyTermsIn } from './outputs.js'
import { keyLine } from './yaml.js'

/**
 * The manifest keys that MMODA's common parameters fill. A parameter is recognised by its term in MMODA's ontology, or
 * else by its name.
 */
const COMMON = {
  src_name: { term: /^AstrophysicalObject/, name: /^(src|source)_?name$/i },
  RA: { term: /^PointOfInterestRA$/, name: /^ra$/i },
  DEC: { term: /^PointOfInterestDEC$/, name: /^dec$/i },
  T1: { term: /^StartTime/, name: /^(T1|[Tt]_?start|TSTART)(_utc)?$/ },
  T2: { term: /^EndTime/, name: /^(T2|[Tt]_?stop|TSTOP)(_utc)?$/ }
}
/**
 * The parameter names for the limits of the energy band, without a unit suffix. Other names, such as Efit_min, are
 * limits of something else.
 */
const BAND_NAMES = {
  e1_kev: /^(e(nergy)?_?(min|low?|1)|(min|low)_?e(nergy)?)$/i,
  e2_kev: /^(e(nergy)?_?(max|hi(gh)?|2)|(max|high)_?e(nergy)?)$/i
}
const UNIT = /(?:^|_)([kMGT]?eV|kev)$/

type Key = keyof typeof COMMON | keyof typeof BAND_NAMES

/** Terms that say nothing of what a parameter measures, or in which unit. */
const NEUTRAL_TERMS =
  /^(Float|Integer|String|\w*Parameter|optional|label|description|group|unit|format|\w*limits?|allowed_values?)$/i
const ENERGY = /Energy(?!_)|(^|_)[kMGT]?eV$/
/**
 * The terms that a key's parameter may have besides the neutral terms. Any other term, such as unit:hour, suggests that
 * the value means something else.
 */
const COMPATIBLE_TERMS: Record<Key, RegExp> = {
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
  /** Undefined if the value cannot be known without running Python. */
  value: unknown
  terms: string[]
}

/** A parameter that is a candidate for the value of a manifest key. */
interface Choice extends Parameter {
  key: Key
  unit?: string
}

/**
 * The manifest lines that take a product's source, position, period and energy band from the notebook's parameters. If
 * a parameter is unsuitable, a comment says why.
 */
export function parameterLines(cells: Cell[]): string[] {
  const parameters = [...readAssignments(codeTagged(cells, 'parameters'))].map(([name, { value, statement }]) => ({
    name,
    value,
    terms: ontologyTermsIn(statement)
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
  const reasonToRejectPair = (pair: Choice[]): string | undefined =>
    unused(pair) ?? (pair.length < 2 ? 'only one value of the pair was found' : reasonToReject(pair, cells))
  const isOrigin = position.every(({ value }) => Number(asObject(value)[NUMBER]) === 0)
  const positionRejection =
    reasonToRejectPair(position) ?? (isOrigin ? 'the position 0, 0 looks like a placeholder' : undefined)
  const hasUnits = band.every(({ unit }) => unit)
  const noUnit = hasUnits ? undefined : 'at least one of the two has no unit in its name or annotation'
  return [
    ...toLines(source, reasonToReject(source, cells) ?? (positionRejection && unused(source))),
    ...toLines(position, positionRejection),
    ...toLines(period, reasonToRejectPair(period)),
    ...toLines(band, reasonToRejectPair(band) ?? noUnit)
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

function reasonToReject(choices: Choice[], cells: Cell[]): string | undefined {
  for (const choice of choices) {
    const { key, name, value, terms } = choice
    const other = terms.find(term => !NEUTRAL_TERMS.test(term) && !COMPATIBLE_TERMS[key].test(term))
    if (other) return `${name} is annotated with ${other}`
    if (value === undefined) return `the default of ${name} cannot be known without running Python`
    if (!isValid(choice)) return `the default of ${name} is not a valid value for ${key}`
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

/** A rejected parameter gets only an explanation. A commented-out key would tempt the user to publish a wrong value. */
function toLines(choices: Choice[], rejection: string | undefined): string[] {
  if (choices.length === 0) return []
  if (rejection) {
    return [`# No ${choices.map(({ key }) => key).join(' or ')} is taken from the parameters, since ${rejection}.`]
  }
  return choices.map(({ key, name, unit }) => keyLine(key, `\${parameters.${name}}${unit ? ` ${unit}` : ''}`))
}
