const MONTHS = 'january february march april may june july august september october november december'.split(' ')

const [DAY, MONTH, YEAR] = [
  String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`,
  String.raw`(?<month>[a-z]{3,9})\.?`,
  String.raw`(?<year>\d{4})`
]
const WITH_MONTH_NAME = [
  [DAY, MONTH, YEAR],
  [MONTH, DAY, YEAR],
  [YEAR, MONTH, DAY]
].map(parts => new RegExp(String.raw`^${parts.join('(?:[-/]|,? +)')}(?:$|,?(?<time>[T ].*))`, 'i'))

/** Rewrites a date that can mean only one thing as year-month-day, and keeps what follows it. Other texts stay. */
export function withIsoDate(text: string): string {
  for (const pattern of WITH_MONTH_NAME) {
    const { year, month: name = '?', day, time = '' } = pattern.exec(text)?.groups ?? {}
    const month = MONTHS.findIndex(each => each.startsWith(name.toLowerCase())) + 1
    if (month > 0) return `${year}-${month}-${day}${time}`
  }
  return text
    .replace(/^(\d{4})\/(\d\d?)\//, '$1-$2-')
    .replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/i, '$1-$2-$3T$4:$5:$6')
    .replace(/^(\d{4})[-:](\d{3})(?:$|[T :](?=\d))/i, (whole, year: string, day: string) => {
      const date = new Date(Date.UTC(Number(year), 0, Number(day))).toISOString()
      // A day that the year lacks is left as it is, to be refused.
      return date.startsWith(year) ? date.slice(0, whole.length > 8 ? 11 : 10) : whole
    })
}
