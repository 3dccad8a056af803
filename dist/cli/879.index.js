export const id = 879;
export const ids = [879];
export const modules = {

/***/ 879:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  draw: () => (/* binding */ draw)
});

// EXTERNAL MODULE: ./node_modules/p-limit/index.js + 1 modules
var p_limit = __webpack_require__(370);
// EXTERNAL MODULE: ./src/common/problems.ts
var problems = __webpack_require__(7657);
// EXTERNAL MODULE: ./src/fits/hdu.ts
var fits_hdu = __webpack_require__(2255);
// EXTERNAL MODULE: ./src/fits/kind.ts
var kind = __webpack_require__(2296);
// EXTERNAL MODULE: ./src/common/text.ts
var common_text = __webpack_require__(2450);
// EXTERNAL MODULE: ./src/fits/wcs.ts + 1 modules
var fits_wcs = __webpack_require__(6646);
// EXTERNAL MODULE: ./src/fits/data.ts
var data = __webpack_require__(3530);
// EXTERNAL MODULE: ./src/fits/numbers.ts
var numbers = __webpack_require__(8642);
;// CONCATENATED MODULE: ./src/fits/pixels.ts



const TYPE_OF_BITPIX = { 8: 'B', 16: 'I', 32: 'J', 64: 'K', '-32': 'E', '-64': 'D' };
/**
 * Streams the values of an image's first planes, each from the bottom row up. Each batch overwrites the one before it.
 */
async function* readPixels(source, planes = 1) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
    const [width = 0, height = 0] = (0,fits_hdu/* axesOf */.vj)(header);
    // The scanner has refused any other BITPIX.
    const type = numbers/* NUMBER_TYPES */.K[TYPE_OF_BITPIX[String(header.number('BITPIX'))]];
    const encoding = {
        type,
        scale: header.number('BSCALE') ?? 1,
        zero: header.number('BZERO') ?? 0,
        blank: header.number('BLANK')
    };
    let buffer;
    for await (const view of (0,data/* readRecords */.T)(source, type.bytes, width * height * planes)) {
        const length = view.byteLength / type.bytes;
        // No batch is longer than the first.
        const values = (buffer ??= new Float64Array(length)).subarray(0, length);
        (0,numbers/* decode */.D)(encoding, view, 0, type.bytes, values);
        yield values;
    }
}

;// CONCATENATED MODULE: ./src/reduce/binning.ts

/**
 * Shrinks each plane of an image as it streams by, so that its size does not matter to memory.
 * A plane is a value for each block, row by row from the bottom. A block of blank pixels is NaN.
 */
async function* binPlanes(source, binning, planes) {
    let plane = new Plane(binning);
    for await (const pixels of readPixels(source, planes)) {
        for (let index = 0; index < pixels.length;) {
            index = plane.add(pixels, index);
            if (!plane.isFull)
                continue;
            yield plane.values();
            plane = new Plane(binning);
        }
    }
}
class Plane {
    binning;
    columns;
    totals;
    counts;
    x = 0;
    y = 0;
    constructor(binning) {
        this.binning = binning;
        const { size, block, keep } = binning;
        this.columns = Math.ceil(size[0] / block[0]);
        this.counts = new Float64Array(this.columns * Math.ceil(size[1] / block[1]));
        this.totals = new Float64Array(this.counts.length);
        if (keep === 'highest')
            this.totals.fill(-Infinity);
    }
    get isFull() {
        return this.y === this.binning.size[1];
    }
    /** Takes pixels from `index` on until they or the plane end, and gives the index of the next. */
    add(pixels, index) {
        const { totals, counts, columns } = this;
        const [[width, height], [blockWidth, blockHeight]] = [this.binning.size, this.binning.block];
        const isMean = this.binning.keep === 'mean';
        let { x, y } = this;
        while (index < pixels.length && y < height) {
            // These are the next pixels that lie in one row of one block.
            const run = Math.min(blockWidth - (x % blockWidth), width - x, pixels.length - index);
            const cell = Math.floor(y / blockHeight) * columns + Math.floor(x / blockWidth);
            let total = totals[cell];
            let count = counts[cell];
            for (const end = index + run; index < end; index++) {
                const value = pixels[index];
                if (!Number.isFinite(value))
                    continue;
                total = isMean ? total + value : Math.max(total, value);
                count++;
            }
            totals[cell] = total;
            counts[cell] = count;
            x = (x + run) % width;
            if (x === 0)
                y++;
        }
        this.x = x;
        this.y = y;
        return index;
    }
    values() {
        const isMean = this.binning.keep === 'mean';
        this.counts.forEach((count, cell) => {
            if (count === 0)
                this.totals[cell] = NaN;
            else if (isMean)
                this.totals[cell] = this.totals[cell] / count;
        });
        return this.totals;
    }
}

// EXTERNAL MODULE: ./src/fits/position.ts
var position = __webpack_require__(553);
// EXTERNAL MODULE: ./src/fits/table.ts
var fits_table = __webpack_require__(1124);
;// CONCATENATED MODULE: ./src/reduce/catalogue.ts








/** A source counts as detected above so many sigma, as in oda_api's pictures. */
const DETECTED_SIGMA = 3;
/** More marks would hide the image. */
const MOST_MARKS = 100;
/** The detected sources on an image, from the catalogues among the files. The most significant come first. */
async function findSources(image, wcs, files, warn) {
    const found = [];
    for (const file of files) {
        // INTEGRAL's results have a catalogue for each band, with the same sources in each.
        const catalogue = (0,data/* sourcesIn */.s)([file]).find(({ hdu }) => (0,kind/* kindOf */.I)((0,fits_hdu/* headerOf */.rR)(hdu)) === 'catalogue');
        if (!catalogue)
            continue;
        const unmarked = `is drawn without the sources of ${file.content.label}`;
        if (!wcs || !(0,position/* isConvertible */.K2)(wcs)) {
            warn(`${unmarked}, because it has no known J2000 or Galactic coordinates.`);
            continue;
        }
        try {
            for (const source of await readDetected(catalogue)) {
                const pixel = (0,position/* pixelOf */.IY)(image, wcs, source.position);
                if (pixel)
                    found.push({ ...source, pixel });
            }
        }
        catch (error) {
            if (!(error instanceof problems/* InputError */.dz))
                throw error;
            warn(`${unmarked}, which ${error.message}`);
        }
    }
    found.sort((a, b) => (b.sigma ?? 0) - (a.sigma ?? 0));
    const share = found.length > MOST_MARKS ? `${MOST_MARKS} of ${(0,common_text/* formatNumber */.ZV)(found.length)} ` : '';
    const level = found.every(({ sigma }) => sigma !== undefined) ? ` above ${DETECTED_SIGMA}σ` : '';
    return {
        sources: found.slice(0, MOST_MARKS).map(({ name, pixel }) => ({ name, pixel })),
        notes: found.length > 0 ? [`Circles: ${share}catalogue sources${level}`] : []
    };
}
/** A catalogue without significances is taken to list only detected sources, so all of them are kept. */
async function readDetected(source) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
    const table = new fits_table/* Table */.X(source);
    if (table.rows === 0)
        return [];
    const [name, ra, dec] = Object.values(kind/* CATALOGUE_COLUMNS */.W7).map(names => table.find(...names));
    const isInDegrees = [ra.unit, dec.unit, header.text('COORD_UNIT')].every(unit => !unit || /^deg/i.test(unit));
    if (!isInDegrees || !(0,fits_wcs/* isJ2000 */.Bd)(header) || !['', 'FK5', 'ICRS'].includes(header.word('FRAME'))) {
        throw new problems/* InputError */.dz('does not give its positions in degrees and J2000.');
    }
    const rows = await table.read({ ra, dec, sigma: table.find('SIGNIFICANCE', 'DETSIG', 'SIGNIF_AVG', 'SNR') });
    const names = name.isText ? await table.readText(name) : [];
    const detected = [];
    rows.ra.forEach((longitude, row) => {
        const sigma = rows.sigma?.[row];
        if (sigma !== undefined && !(sigma > DETECTED_SIGMA))
            return;
        detected.push({ name: names[row] ?? '', position: [longitude, rows.dec[row]], sigma });
    });
    return detected;
}

;// CONCATENATED MODULE: ./src/reduce/series.ts
function withUnit(quantity, unit) {
    return unit ? `${quantity} (${unit})` : quantity;
}
/**
 * A note on what a picture leaves out, if anything. Each reason is a count and its wording, and one of 0 is dropped.
 */
function notShown(...reasons) {
    const words = reasons.filter(([amount]) => amount > 0).map(([, text]) => text);
    return words.length > 0 ? [`Not shown: ${words.join(', ')}`] : [];
}

;// CONCATENATED MODULE: ./src/reduce/image.ts








/** The longer side of the image in the picture, which leaves room for long labels on both sides. */
const LONGEST_SIDE = 520;
/** A thinner strip is stretched to this, to have room for its labels. */
const SHORTEST_SIDE = 200;
/** @param others the product's other files, among which a catalogue may be */
async function readImage(source, others, warn) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
    const [width = 1, height = 1, ...further] = (0,fits_hdu/* axesOf */.vj)(header);
    const planes = further.reduce((product, length) => product * length, 1);
    const isSignificance = (0,kind/* isSignificanceMap */.gs)(header) || header.word('BUNIT') === 'SIGMA';
    const zoom = LONGEST_SIDE / Math.max(width, height);
    const shown = [width, height].map(length => Math.max(SHORTEST_SIDE, Math.round(length * zoom)));
    const block = [Math.ceil(width / shown[0]), Math.ceil(height / shown[1])];
    // A mean would hide a source of one pixel, and lower the significance of any other.
    const binning = { size: [width, height], block, keep: isSignificance ? 'highest' : 'mean' };
    const flatten = planes > 1 && holdsCounts(header) ? sumOfPlanes : firstPlaneWithData;
    const { values, notes } = await flatten(binPlanes(source, binning, planes), planes);
    assertVaries(values);
    if (block[0] * block[1] > 1)
        notes.push(`${isSignificance ? 'Highest' : 'Means'} of ${block.join(' × ')} pixels`);
    const wcs = (0,fits_wcs/* wcsOf */.$N)(header);
    const marked = await findSources(header, wcs, [source, ...others], warn);
    const quantity = isSignificance ? 'Significance (σ)' : quantityOf(header);
    return {
        ...binning,
        shown,
        values,
        quantity,
        isSignificance,
        wcs,
        sources: marked.sources,
        notes: [...notes, ...marked.notes]
    };
}
/** Only counts can be added over a cube's planes. A sum of exposures, fluxes or polarisations would mean nothing. */
function holdsCounts(header) {
    const unit = header.word('BUNIT');
    if (unit)
        return /^(COUNTS?|CTS?|PHOTONS?|PH)$/.test(unit);
    const isWholeOverEnergy = (header.number('BITPIX') ?? 0) > 8 && header.word('CTYPE3').includes('ENERGY');
    return header.word('EXTNAME') === 'COUNTS' || isWholeOverEnergy;
}
async function sumOfPlanes(all, planes) {
    let sums;
    for await (const plane of all) {
        // A block is blank only if it is so in every plane.
        sums?.forEach((sum, cell) => {
            if (!Number.isNaN(sum))
                plane[cell] = sum + (plane[cell] || 0);
        });
        sums = plane;
    }
    return { values: sums ?? new Float64Array(), notes: [`Sum of ${(0,common_text/* formatNumber */.ZV)(planes)} planes`] };
}
async function firstPlaneWithData(all, planes) {
    let values = new Float64Array();
    let number = 0;
    for await (values of all) {
        number++;
        // The last plane is read to its end, where the file is checked for changes.
        if (number < planes && varies(values))
            break;
    }
    return { values, notes: planes > 1 ? [`Plane ${(0,common_text/* formatNumber */.ZV)(number)} of ${(0,common_text/* formatNumber */.ZV)(planes)}`] : [] };
}
function varies(values) {
    const first = values.find(Number.isFinite);
    return values.some(value => Number.isFinite(value) && value !== first);
}
/** A shape of one value among blank pixels, such as a mask, is still a picture. */
function assertVaries(values) {
    const first = values.find(Number.isFinite);
    if (first === undefined)
        throw new problems/* InputError */.dz('has an image with only blank pixels.');
    if (values.every(value => value === first))
        throw new problems/* InputError */.dz(`has an image that is ${first} everywhere.`);
}
function quantityOf(header) {
    const type = header.text('IMATYPE') ?? 'Pixel value';
    const unit = header.word('BUNIT') === 'NO UNITS' ? undefined : header.text('BUNIT');
    return withUnit(type.charAt(0).toUpperCase() + type.slice(1).toLowerCase(), unit);
}

// EXTERNAL MODULE: ./src/common/mjd.ts
var mjd = __webpack_require__(6452);
// EXTERNAL MODULE: ./src/fits/clock.ts
var clock = __webpack_require__(6694);
// EXTERNAL MODULE: ./src/fits/timeline.ts
var fits_timeline = __webpack_require__(2273);
// EXTERNAL MODULE: ./src/fits/units.ts
var units = __webpack_require__(4191);
;// CONCATENATED MODULE: ./src/reduce/lightcurve.ts










/** A bin with less than this share of the best bin's exposure holds only noise, which would flatten the rest. */
const LEAST_EXPOSURE = 0.001;
/** Reads a light curve as OGIP, oda_api or astropy lays one out. */
async function readLightCurve(source) {
    const table = new fits_table/* Table */.X(source);
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu, source.hdus);
    const columns = { ...valueColumns(table), ...(0,fits_timeline/* timeColumns */.$S)(table) };
    const values = await table.read(columns);
    const timeline = new fits_timeline/* Timeline */.Kf(header, columns, values);
    const filter = await firstFilter(table);
    const hasErrorsInOtherUnit = !haveOneUnit(columns.value, columns.error);
    const { isShown, notes: omitted } = selectRows(values, filter?.includes);
    const axis = timeAxis(timeline, timeline.spanOf(table.rows, isShown), (0,clock/* timeColumnUnit */.QP)(header));
    const isCounts = lightcurve_holdsCounts(columns.value);
    const errorOf = (row, y) => {
        if (values.error)
            return hasErrorsInOtherUnit ? 0 : (0,fits_timeline/* sizeOf */.$d)(values.error[row]);
        return isCounts ? (0,fits_timeline/* sizeOf */.$d)(Math.sqrt(y)) : 0;
    };
    function* points() {
        for (let row = 0; row < table.rows; row++) {
            const start = timeline.startOf(row);
            if (!Number.isFinite(start) || !isShown(row))
                continue;
            const from = axis.place(start);
            const to = axis.place(start + timeline.lengthOf(row));
            const y = values.value[row];
            yield { from, to, y, error: errorOf(row, y), limit: limitOf(values, row) };
        }
    }
    const hasLimits = values.value.some((_, row) => limitOf(values, row) !== undefined && isShown(row));
    return {
        points,
        scale: holdsMagnitudes(columns.value) ? 'reversed' : 'linear',
        xTitle: axis.title,
        yTitle: brightnessTitle(columns.value, header),
        notes: [
            ...(columns.value.repeat > 1 ? [`Band 1 of ${columns.value.repeat}`] : []),
            ...(filter ? [filter.note] : []),
            ...(hasLimits ? ['Arrows: upper limits'] : []),
            ...(hasErrorsInOtherUnit ? ['No error bars: they are in another unit'] : []),
            ...omitted
        ]
    };
}
function valueColumns(table) {
    const names = [...kind/* BRIGHTNESS_COLUMNS */.Ey, ...kind/* MAGNITUDE_COLUMNS */.Pj];
    const value = table.find(...names);
    if (!value)
        throw new problems/* InputError */.dz(`has none of the columns of a light curve: ${names.join(', ')}.`);
    const { name } = value;
    const ownErrors = [`${name}_ERR`, `${name}_ERROR`, `${name}ERR`, `ERR_${name}`];
    // Only numeric flags are read, because those in words, such as "good", follow no convention.
    const numeric = (...choices) => choices.map(choice => table.find(choice)).find(column => column?.encoding);
    return {
        value,
        error: table.find(...ownErrors, name === 'RATE1' ? 'ERROR1' : 'ERROR', 'STAT_ERR'),
        exposure: table.find('FRACEXP'),
        quality: numeric('QUALITY', 'SAP_QUALITY'),
        isLimit: numeric('IS_UL', 'IS_UPPER_LIMIT'),
        limit: numeric(`${name}_UL`)
    };
}
/** A row is an upper limit if it is flagged as one, or has a limit and no value. */
function limitOf({ value, isLimit, limit }, row) {
    if (!isLimit && !limit)
        return undefined;
    const isUpperLimit = isLimit ? Boolean(isLimit[row]) : !Number.isFinite(value[row]);
    return isUpperLimit ? (limit ?? value)[row] : undefined;
}
/** The rows that hold a measurement worth drawing, and a note on those that do not. Blank ones are plain gaps. */
function selectRows(values, isWanted = () => true) {
    const { value, exposure, quality } = values;
    const least = LEAST_EXPOSURE * (exposure?.reduce((best, share) => (share > best ? share : best), 0) ?? 0);
    const shown = new Uint8Array(value.length);
    let [flagged, unexposed] = [0, 0];
    for (let row = 0; row < value.length; row++) {
        if (!Number.isFinite(limitOf(values, row) ?? value[row]) || exposure?.[row] === 0 || !isWanted(row))
            continue;
        if (quality?.[row])
            flagged++;
        else if ((exposure?.[row] ?? least) < least)
            unexposed++;
        else
            shown[row] = 1;
    }
    const notes = notShown([flagged, `${(0,common_text/* count */.U9)(flagged, 'bin')} flagged as bad`], [unexposed, `${(0,common_text/* count */.U9)(unexposed, 'bin')} with almost no exposure`]);
    return { isShown: row => shown[row] === 1, notes };
}
/** Photometry often has several filters in one table, and together they would look like variability. */
async function firstFilter(table) {
    const column = table.find('FILTER', 'BAND');
    if (!column?.isText)
        return undefined;
    const names = await table.readText(column);
    const { size } = new Set(names);
    return size > 1
        ? { includes: row => names[row] === names[0], note: `Band ${names[0]}, the first of ${size}` }
        : undefined;
}
function haveOneUnit(value, error) {
    const plain = ({ unit } = {}) => unit
        ?.replace(/\b(counts?|cts?|c)\b/gi, 'ct')
        .replace(/\bsec\b/gi, 's')
        .replaceAll(' ', '');
    const [unit, errorUnit] = [plain(value), plain(error)];
    return !unit || !errorUnit || unit === errorUnit;
}
/** Days as MJD for a long light curve, and seconds from its start for a short one. */
function timeAxis(timeline, [first, last], writtenUnit) {
    const { unit, system } = timeline.clock;
    if (!unit)
        return { title: withUnit('Time', writtenUnit), place: time => time };
    const isLong = (last - first) * unit >= 2 * units/* DAY_SECONDS */.fo;
    const start = timeline.utcOf(first);
    if (start === undefined) {
        const factor = isLong ? unit / units/* DAY_SECONDS */.fo : unit;
        return { title: `Time from the first bin (${isLong ? 'd' : 's'})`, place: time => (time - first) * factor };
    }
    if (isLong)
        return { title: `Time (MJD, ${system})`, place: time => timeline.mjdOf(time) };
    // The axis starts at the whole second that its title names.
    const fraction = (start % 1000) / 1000;
    const title = `Time since ${(0,mjd/* toSeconds */.fP)(start).replace('T', ' ')} UTC (s)`;
    return { title, place: time => (time - first) * unit + fraction };
}
function holdsMagnitudes({ name, unit = '' }) {
    return kind/* MAGNITUDE_COLUMNS */.Pj.includes(name) || /^(AB|ST|Vega|m)? ?mag(s|nitudes?)?\b/i.test(unit);
}
/** A column called COUNTS may hold rates, as its unit then shows. */
function lightcurve_holdsCounts({ name, unit }) {
    return name === 'COUNTS' && !(0,units/* divisorsOf */.X)(unit).some(divisor => divisor !== 'bin');
}
function brightnessTitle(column, header) {
    const { name, unit } = column;
    if (holdsMagnitudes(column))
        return withUnit('Magnitude', unit?.toLowerCase() === 'mag' ? undefined : unit);
    if (lightcurve_holdsCounts(column))
        return 'Counts per bin';
    if (name.includes('FLUX'))
        return withUnit('Flux', unit);
    // A mission's file follows OGIP, whose rates are in count/s. In any other file, a missing unit stays unknown.
    return withUnit('Rate', unit ?? (header.has('TELESCOP') || header.has('HDUCLAS1') ? 'count/s' : undefined));
}

;// CONCATENATED MODULE: ./src/reduce/channels.ts


/** The GROUPING of a channel that belongs to the same bin as the one before it. */
const CONTINUES = -1;
/** Two channels touch if the gap between them is less than this share of a width. */
const ROUNDING = 0.01;
/** The rows of an OGIP spectrum of type I, as rates. Without an exposure, counts stay counts. */
class Channels {
    rows;
    isRate;
    unit;
    /** If the values are per energy already, the size of that unit of energy in keV. */
    perKev;
    /** Whether the file has errors, or they can be worked out. */
    hasErrors;
    /** What turns the table's values into rates. */
    perSecond;
    /**
     * The value that one count has in the table. It is 0 unless the errors are to be worked out from Poisson statistics.
     */
    oneCount;
    qualityOfAll;
    areaOfAll;
    constructor(header, column, rows) {
        this.rows = rows;
        const divisors = (0,units/* divisorsOf */.X)(column.unit);
        this.perKev = divisors.map(divisor => (0,units/* kevIn */.ed)(divisor)).find(Boolean);
        // The unit says more than the name: a column called COUNTS may hold rates.
        const holdsRates = column.name === 'RATE' || divisors.some(divisor => (0,units/* secondsIn */.zj)(divisor));
        const isCounts = !holdsRates && !this.perKev;
        this.unit = (!isCounts && column.unit?.replace(/ *\/ *(chan(nel)?|bin)\b/i, '')) || 'count/s';
        const exposure = Math.max(0, header.number('EXPOSURE') ?? 0);
        this.isRate = holdsRates || (isCounts && exposure > 0);
        this.perSecond = isCounts && exposure ? 1 / exposure : 1;
        const oneCountAsRate = exposure > 0 && !this.perKev ? 1 / exposure : 0;
        const oneCount = isCounts ? 1 : oneCountAsRate;
        const hasOwnErrors = this.hasOwnErrors(isCounts);
        this.oneCount = header.isTrue('POISSERR') || !hasOwnErrors ? oneCount : 0;
        this.hasErrors = hasOwnErrors || this.oneCount > 0;
        this.qualityOfAll = header.number('QUALITY') ?? 0;
        this.areaOfAll = header.number('AREASCAL') || 1;
    }
    static async read(table, header) {
        const [number, value] = [table.find('CHANNEL'), table.find('RATE', 'COUNTS')];
        if (value && value.repeat > 1) {
            throw new problems/* InputError */.dz('holds a spectrum in each row (OGIP type II), and only files of one spectrum are drawn.');
        }
        if (!number || !value)
            throw new problems/* InputError */.dz('lacks the columns CHANNEL and RATE or COUNTS of a spectrum.');
        const [error, quality, grouping, area] = ['STAT_ERR', 'QUALITY', 'GROUPING', 'AREASCAL'].map(name => table.find(name));
        const rows = await table.read({ number, value, error, quality, grouping, area });
        return new Channels(header, value, rows);
    }
    get numbers() {
        return this.rows.number;
    }
    /** The usable channels, from the lowest up. Values that are per `perWidth` of the bounds are multiplied out. */
    *bins({ from, to }, perWidth) {
        const { number, value, error, grouping } = this.rows;
        // The channels of a grating follow the wavelength, and so fall in energy.
        const isFalling = from[0] > from.at(-1);
        let [lastNumber, lastHigh] = [NaN, NaN];
        for (let index = 0; index < value.length; index++) {
            const row = isFalling ? value.length - 1 - index : index;
            const low = Math.min(from[row], to[row]);
            const high = Math.max(from[row], to[row]);
            const amount = value[row];
            const factor = (this.perSecond / this.areaOf(row)) * (perWidth ? (high - low) / perWidth : 1);
            if (this.isFlagged(row) || !Number.isFinite(amount * factor + high) || !(high > Math.max(0, low)))
                continue;
            const variance = this.oneCount ? Math.max(0, amount) * this.oneCount : (error?.[row] ?? 0) ** 2 || 0;
            yield {
                from: low,
                to: high,
                sum: amount * factor,
                variance: variance * factor ** 2,
                channels: 1,
                isMerged: false,
                countWorth: this.oneCount * factor,
                adjoins: Math.abs(number[row] - lastNumber) === 1 || Math.abs(low - lastHigh) < ROUNDING * (high - low),
                isGrouped: grouping?.[isFalling ? row + 1 : row] === CONTINUES
            };
            lastNumber = number[row];
            lastHigh = high;
        }
    }
    countFlagged() {
        return this.numbers.reduce((total, _, row) => total + Number(this.isFlagged(row)), 0);
    }
    /** A channel without any area has measured nothing. */
    isFlagged(row) {
        return Boolean(this.rows.quality?.[row] ?? this.qualityOfAll) || !(this.areaOf(row) > 0);
    }
    areaOf(row) {
        return this.rows.area?.[row] ?? this.areaOfAll;
    }
    /**
     * Whether the file's own errors can be used. All zeros say nothing. Chandra's tools write 1 + √(counts + 0.75), which
     * cannot be added in quadrature when channels are merged.
     */
    hasOwnErrors(isCounts) {
        const { value, error } = this.rows;
        const isOfCounts = (size, row) => Math.abs(1 + Math.sqrt(value[row] + 0.75) - size) < 1e-3;
        return error !== undefined && error.some(size => size > 0) && !(isCounts && error.every(isOfCounts));
    }
}

;// CONCATENATED MODULE: ./src/reduce/merge.ts
// Merges the channels of a spectrum until each bin is significant. Nothing is lost: every channel is in exactly one
// bin.
/** Channels are merged until they have so many sigma. */
const WANTED_SIGMA = 3;
/** What stays below so many sigma is an upper limit, at that level. */
const LIMIT_SIGMA = 2;
/** A bin that is this clear is never merged into the doubtful one before it, whose noise would spoil it. */
const CLEAR_SIGMA = 6;
/**
 * In the first round of merging, a bin's upper end is at most this multiple of its lower end. That keeps a faint signal
 * from being spread over a long empty stretch.
 */
const WIDEST_RATIO = 2;
/** The groups that the file itself asks for. A missing channel splits its group, so that it stays a gap. */
function grouped(channels) {
    return joined(channels, (_, next) => next.isGrouped);
}
/** Merges faint bins with their neighbours, and then the bins that are still faint with each other. */
function merged(bins) {
    const isFaint = (bin) => sigmaOf(bin) < WANTED_SIGMA;
    const isClear = (bin) => bin.variance > 0 && sigmaOf(bin) >= CLEAR_SIGMA;
    const narrow = joined(bins, (bin, next) => isFaint(bin) && !isClear(next) && next.to <= WIDEST_RATIO * bin.from);
    return joined(narrow, (bin, next) => isFaint(bin) && isFaint(next));
}
/** The upper limit on a bin's sum, or undefined if the bin is a detection. */
function upperLimitOf(bin) {
    if (sigmaOf(bin) >= LIMIT_SIGMA)
        return undefined;
    const worth = bin.countWorth / bin.channels;
    if (!worth)
        return Math.max(0, bin.sum) + LIMIT_SIGMA * Math.sqrt(bin.variance);
    // Gehrels's approximation for few counts (1986, ApJ 303, 336). It gives a limit even where there are none.
    const counts = Math.max(0, bin.sum / worth);
    return worth * (counts + LIMIT_SIGMA * Math.sqrt(counts + 1) + (LIMIT_SIGMA ** 2 + 2) / 3);
}
/** Without an error, any positive sum counts as a detection. Rounding must not put 9 counts below 3 sigma. */
function sigmaOf({ sum, variance }) {
    return sum > 0 ? sum / Math.sqrt(variance) + 1e-9 : 0;
}
/** Joins neighbours while `shouldJoin` agrees. It changes the first bin of each run in place. */
function* joined(bins, shouldJoin) {
    let bin;
    for (const next of bins) {
        if (bin && next.adjoins && shouldJoin(bin, next)) {
            bin.from = Math.min(bin.from, next.from);
            bin.to = Math.max(bin.to, next.to);
            bin.sum += next.sum;
            bin.variance += next.variance;
            bin.channels += next.channels;
            bin.isMerged ||= !next.isGrouped;
            bin.countWorth += next.countWorth;
        }
        else {
            if (bin)
                yield bin;
            bin = next;
        }
    }
    if (bin)
        yield bin;
}

// EXTERNAL MODULE: ./src/fits/companions.ts
var companions = __webpack_require__(25);
// EXTERNAL MODULE: ./src/fits/instruments.ts
var instruments = __webpack_require__(614);
;// CONCATENATED MODULE: ./src/reduce/response.ts









/** The energies of a spectrum's channels in keV, or else why the responses that were given are of no use. */
async function findEnergies(spectrum, channels, others) {
    const header = (0,fits_hdu/* headerOf */.rR)(spectrum.hdu, spectrum.hdus);
    const tables = (0,data/* sourcesIn */.s)([spectrum, ...others]).filter(({ hdu }) => holdsBounds((0,fits_hdu/* headerOf */.rR)(hdu)));
    const response = (0,companions/* comparableName */._t)((0,companions/* fileNamedIn */.Jv)(header, 'RESPFILE') ?? '');
    const named = tables.filter(({ content }) => (0,companions/* comparableName */._t)(content.label) === response);
    const found = [];
    let whyNot;
    for (const source of named.length > 0 ? named : tables) {
        const { label } = source.content;
        try {
            if (named.length === 0)
                assertSameDetector((0,fits_hdu/* headerOf */.rR)(source.hdu, source.hdus), header);
            found.push({ label, kev: await readBounds(source, channels, header.number('DETCHANS')) });
        }
        catch (error) {
            if (!(error instanceof problems/* InputError */.dz))
                throw error;
            whyNot ??= `${label} ${error.message}`;
        }
    }
    const [first] = found;
    if (!first)
        return { whyNot: whyNot ?? explainMissingBounds(others) };
    const rival = found.find(({ kev }) => !isSame(kev, first.kev));
    return rival ? { whyNot: `${first.label} and ${rival.label} give different energies. Keep one.` } : { kev: first.kev };
}
function holdsBounds(header) {
    const isResponse = (0,kind/* kindOf */.I)(header) === 'response' || header.word('HDUCLAS2') === 'EBOUNDS';
    const isBounds = isResponse || header.word('EXTNAME').includes('-EBDS-');
    return isBounds && ['E_MIN', 'E_MAX'].every(name => (0,kind/* columnNames */.lo)(header).includes(name));
}
function explainMissingBounds(others) {
    const response = (0,data/* sourcesIn */.s)(others).find(({ hdu }) => (0,kind/* kindOf */.I)((0,fits_hdu/* headerOf */.rR)(hdu)) === 'response');
    return response && `${response.content.label} has no EBOUNDS table. Add the RMF to fits_file_path.`;
}
function assertSameDetector(response, spectrum) {
    for (const key of instruments/* INSTRUMENT_CARDS */.q2) {
        if (isSameName(plainName(response.word(key)), plainName(spectrum.word(key))))
            continue;
        throw new problems/* InputError */.dz(`has the ${key} ${(0,common_text/* quote */.hD)(response.word(key))}, and the spectrum ${(0,common_text/* quote */.hD)(spectrum.word(key))}.`);
    }
}
/** One may be a longer form of the other, as EPN is of PN. But a further digit makes another detector. */
function isSameName(one, other) {
    const [short, long] = one.length < other.length ? [one, other] : [other, one];
    return /\d$/.test(short) ? long.endsWith(short) : long.includes(short);
}
/** Missions have changed their names, and the DETNAM of Chandra's ACIS only lists the chips that were on. */
function plainName(word) {
    return word
        .replace(/^(AXAF|CXC|CXO)$/, 'CHANDRA')
        .replace(/^GLAST$/, 'FERMI')
        .replace(/^ACIS.*/, 'ACIS')
        .replace(/[^A-Z\d]/g, '');
}
/** @param allChannels how many channels the detector has, of which the spectrum may list only some */
async function readBounds(source, channels, allChannels) {
    const table = new fits_table/* Table */.X(source);
    const [low, high] = [table.find('E_MIN'), table.find('E_MAX')];
    const kev = (0,units/* kevIn */.ed)(low.unit);
    if (!kev)
        throw new problems/* InputError */.dz(`has its energies in ${(0,common_text/* quote */.hD)(low.unit ?? '')}, which is not eV or a multiple of it.`);
    const channel = table.find('CHANNEL');
    if (table.rows !== channels.length && !(channel && table.rows === allChannels)) {
        throw new problems/* InputError */.dz(`has ${(0,common_text/* count */.U9)(table.rows, 'channel')}, and the spectrum ${channels.length}.`);
    }
    const { from, to, numbers } = await table.read({ from: low, to: high, numbers: channel });
    const rows = matchingRows(channels, numbers);
    const pick = (values) => rows.map(row => (values[row] ?? NaN) * kev);
    return { from: pick(from), to: pick(to) };
}
/** For each of a spectrum's channels, the row that has it among the response's `numbers`, or NaN. */
function matchingRows(channels, numbers) {
    if (numbers && numbers.length !== channels.length) {
        const rowOf = new Map(Array.from(numbers, (number, row) => [number, row]));
        if (rowOf.size < numbers.length)
            throw new problems/* InputError */.dz('has the same CHANNEL in several rows.');
        return channels.map(number => rowOf.get(number) ?? NaN);
    }
    // Tables of one length match in the order of their channels, since one may count from 0 and the other from 1.
    const ofResponse = rowsInOrder(numbers ?? channels);
    const rows = new Float64Array(channels.length);
    rowsInOrder(channels).forEach((row, rank) => (rows[row] = ofResponse[rank]));
    return rows;
}
/** Rows from the lowest channel up. Some responses have junk for numbers, so uneven ones leave the rows as they are. */
function rowsInOrder(numbers) {
    const rows = [...numbers.keys()];
    const distance = (one, other) => numbers[one] - numbers[other];
    const sorted = [...rows].sort(distance);
    const steps = new Set(sorted.slice(1).map((row, index) => distance(row, sorted[index])));
    return steps.size === 1 ? sorted : rows;
}
function isSame(one, other) {
    return one.from.every((from, row) => Object.is(from, other.from[row]) && Object.is(one.to[row], other.to[row]));
}

;// CONCATENATED MODULE: ./src/reduce/spectrum.ts







/** Each with its size in keV, the largest first. */
const ENERGY_UNITS = Object.entries({ TeV: 1e9, GeV: 1e6, MeV: 1e3, keV: 1 });
/** Reads a spectrum as rates per energy, or per channel if none of the files gives the energies. */
async function readSpectrum(source, others, warn) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu, source.hdus);
    const channels = await Channels.read(new fits_table/* Table */.X(source), header);
    const { numbers } = channels;
    const { kev, whyNot } = await findEnergies(source, numbers, others);
    if (whyNot)
        warn(`is drawn against channel, because ${whyNot}`);
    const bounds = kev ?? { from: numbers.map(number => number - 0.5), to: numbers.map(number => number + 0.5) };
    // Values that are per energy already keep their unit. Without energies, each channel has the same weight.
    const perWidth = channels.perKev && (kev ? channels.perKev : 1);
    const groups = () => grouped(channels.bins(bounds, perWidth));
    // Without errors there is no significance to merge for, and no upper limit.
    const bins = () => (channels.hasErrors ? merged(groups()) : groups());
    const limitOf = channels.hasErrors ? upperLimitOf : () => undefined;
    const drawn = tally(bins(), limitOf);
    const [unit, size] = kev ? energyUnit(drawn.middle) : ['channel', 1];
    function* points() {
        for (const bin of bins()) {
            const limit = limitOf(bin);
            if (limit === 0)
                continue;
            const width = (bin.to - bin.from) / (perWidth ?? size);
            yield {
                from: bin.from / size,
                to: bin.to / size,
                y: bin.sum / width,
                error: Math.sqrt(bin.variance) / width,
                limit: limit && limit / width
            };
        }
    }
    const flagged = channels.countFlagged();
    const blank = numbers.length - flagged - drawn.channels;
    return {
        points,
        scale: drawn.fitsLogAxis ? 'log' : 'linear',
        xTitle: kev ? `Energy (${unit})` : 'Channel',
        yTitle: rateTitle(channels, unit),
        notes: [
            ...(channels.hasErrors ? [] : ['No error bars: the file gives none']),
            ...(drawn.merges > 0 ? [`Channels merged to reach ${WANTED_SIGMA}σ`] : []),
            ...(drawn.limits > 0 ? [`Arrows: ${LIMIT_SIGMA}σ upper limits`] : []),
            ...(includesBackground(header) ? ['Background not subtracted'] : []),
            ...notShown([flagged, `${(0,common_text/* count */.U9)(flagged, 'channel')} flagged as bad`], [blank, `${(0,common_text/* count */.U9)(blank, 'channel')} without data`])
        ]
    };
}
function rateTitle({ isRate, perKev, unit }, widthUnit) {
    if (perKev)
        return withUnit(isRate ? 'Rate' : 'Counts', unit);
    return isRate ? `Rate (${unit}/${widthUnit})` : `Counts per ${widthUnit}`;
}
/**
 * Counts the bins that can be drawn, which need a value or an error. `middle` is the centre of their range on a log
 * axis.
 */
function tally(all, limitOf) {
    let fitsLogAxis = true;
    let [merges, limits, channels, low, high] = [0, 0, 0, Infinity, 0];
    for (const bin of all) {
        const limit = limitOf(bin);
        if (limit === 0)
            continue;
        if (bin.isMerged)
            merges++;
        if (limit)
            limits++;
        else if (bin.sum <= 0)
            fitsLogAxis = false;
        channels += bin.channels;
        low = Math.min(low, bin.from > 0 ? bin.from : bin.to);
        high = Math.max(high, bin.to);
    }
    return { merges, limits, channels, fitsLogAxis, middle: Math.sqrt(low * high) };
}
function energyUnit(middleKev) {
    return ENERGY_UNITS.find(([, size]) => middleKev >= size / 2) ?? ['keV', 1];
}
/** INTEGRAL's coded masks give spectra without background, although their headers may say TOTAL. */
function includesBackground(header) {
    if (header.word('TELESCOP') === 'INTEGRAL')
        return false;
    const stated = header.word('HDUCLAS2');
    return stated === 'TOTAL' || (stated !== 'NET' && stated !== 'BKG' && header.text('BACKFILE') !== undefined);
}

;// CONCATENATED MODULE: ./src/reduce/index.ts
// This folder works out the numbers that a picture shows. It paints nothing, so they can be checked by themselves.






/**
 * The numbers that an HDU's picture shows. An InputError says why there are none. Errors and warnings lack a subject,
 * because the caller puts the file's name before them.
 *
 * @param others the product's other files, among which a spectrum's response or an image's catalogue may be
 */
async function reduce(source, others, warn) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
    const refuse = (what, rest = '') => new problems/* InputError */.dz(`has ${what} in HDU ${source.hdu.index}${rest}.`);
    if (header.isTrue('ZIMAGE')) {
        throw refuse('a tile-compressed image', ', which cannot be drawn. Unpack it with funpack');
    }
    if (header.word('PIXTYPE') === 'HEALPIX')
        throw refuse('a HEALPix map', ', which cannot be drawn');
    if ((0,kind/* isDummyImage */.eA)(header)) {
        throw refuse(`only a dummy image of ${(0,fits_hdu/* axesOf */.vj)(header).join(' × ')} pixels`);
    }
    switch ((0,kind/* kindOf */.I)(header)) {
        case 'image':
            return readImage(source, others, warn);
        case 'lightcurve':
            return readLightCurve(source);
        case 'spectrum':
            return readSpectrum(source, others, warn);
        case 'events':
            throw refuse('an event list', ', which cannot be drawn until it is binned into an image or a light curve');
        case 'response':
            throw refuse('a response', ", which is not drawn by itself. It belongs under its spectrum's fits_file_path");
        case 'catalogue':
            throw refuse('a catalogue', ", which is not drawn by itself. It belongs under its image's fits_file_path");
        case undefined:
            throw refuse('no image, light curve or spectrum');
    }
}

;// CONCATENATED MODULE: ./src/draw/svg.ts
const INK = '#1c1c1c';
function svg_document(width, height, parts) {
    const attributes = { xmlns: 'http://www.w3.org/2000/svg', width, height, 'font-family': 'DejaVu Sans' };
    return svg_element('svg', attributes, parts.join(''));
}
/** The attributes are never the user's text, and so are not escaped. */
function svg_element(name, attributes, content = '') {
    const written = Object.entries(attributes).map(([key, value]) => value === undefined ? '' : ` ${key}="${typeof value === 'number' ? round(value) : value}"`);
    return `<${name}${written.join('')}>${content}</${name}>`;
}
function svg_text(line, x, y, style = {}) {
    const { size = 13, anchor = 'middle', colour = INK, isUpright } = style;
    const transform = `translate(${round(x)} ${round(y)})${isUpright ? ' rotate(-90)' : ''}`;
    // XML allows neither control characters nor half a surrogate pair, even escaped.
    const escaped = line
        .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
        .replace(/[&<>]/g, character => `&#${character.charCodeAt(0)};`);
    return svg_element('text', { transform, 'font-size': size, 'text-anchor': anchor, fill: colour }, escaped);
}
/** A label with a dark rim, which can be read on any colour. */
function tag(label, x, y, style = {}) {
    const rim = { stroke: INK, 'stroke-width': 2.5, 'stroke-linejoin': 'round', 'paint-order': 'stroke' };
    return svg_element('g', rim, svg_text(label, x, y, { size: 12, colour: 'white', ...style }));
}
/** Draws the steps of a path, such as those that `segment` gives. */
function stroke(steps, colour, attributes = {}) {
    return svg_element('path', { d: steps.join(''), stroke: colour, fill: 'none', ...attributes });
}
function segment(x1, y1, x2, y2) {
    return `M${round(x1)} ${round(y1)}L${round(x2)} ${round(y2)}`;
}
function outline({ left, top, right, bottom }) {
    return stroke([`M${left - 0.5} ${top - 0.5}H${right + 0.5}V${bottom + 0.5}H${left - 0.5}Z`], INK);
}
/** The middle of the pixel that a place is in. A thin line there is sharp. */
function snap(place) {
    return Math.floor(round(place)) + 0.5;
}
/** Rounding also hides the last digits, in which versions of Node can differ. */
function round(value) {
    return Math.round(value * 100) / 100;
}

;// CONCATENATED MODULE: ./src/draw/figure.ts


const WIDTH = 800;
/** The room above a plot, for the title and the notes. */
const HEADING_HEIGHT = 62;
const LINE_WIDTH = WIDTH - 40;
const MOST_CHARACTERS = 255;
const NOTE_CHARACTERS = 105;
function toPng(renderer, { height, parts, notes }, title) {
    const heading = fit(renderer, title, 18, 13);
    const lines = noteLines(notes).map(line => fit(renderer, line, 12, 10));
    const baseline = 40 - 10 * lines.length;
    return renderer.png(svg_document(WIDTH, height, [
        ...parts,
        svg_text(heading.line, WIDTH / 2, baseline, { size: heading.size }),
        ...lines.map(({ line, size }, row) => svg_text(line, WIDTH / 2, baseline + 19 + 15 * row, { size, colour: '#5a5a5a' }))
    ]));
}
/** Many notes take a second line, so that none is cut off. */
function noteLines(notes) {
    const half = notes.join('').length > NOTE_CHARACTERS ? Math.ceil(notes.length / 2) : notes.length;
    return [notes.slice(0, half), notes.slice(half)].map(some => some.join(' · ')).filter(Boolean);
}
/** Makes a long line smaller, and cuts it when even the smallest size is too wide. */
function fit(renderer, whole, largest, smallest) {
    let line = (0,common_text/* shorten */.ml)(whole.replace(/\s+/g, ' ').trim(), MOST_CHARACTERS);
    const excess = (size) => (line ? renderer.widthOf(line, size) / LINE_WIDTH : 0);
    const size = Math.min(largest, Math.floor(largest / excess(largest)));
    if (size >= smallest)
        return { line, size };
    for (let ratio = excess(smallest); ratio > 1; ratio = excess(smallest)) {
        line = (0,common_text/* shorten */.ml)(line, Math.max(1, Math.floor(line.length / ratio)));
    }
    return { line, size: smallest };
}

;// CONCATENATED MODULE: ./src/draw/axes.ts


/** About the width of a digit in a tick's label. */
const DIGIT_WIDTH = 8.3;
function bottomAxis({ left, right, bottom }, { title, marks }) {
    const lines = marks.map(({ at, label }) => segment(snap(at), bottom, snap(at), bottom + (label ? 6 : 3)));
    const labels = marks.map(({ at, label }) => (label ? svg_text(label, at, bottom + 21) : ''));
    return stroke(lines, INK) + labels.join('') + svg_text((0,common_text/* shorten */.ml)(title, 70), (left + right) / 2, bottom + 45, { size: 14 });
}
function sideAxis(box, side, { title, marks }) {
    const out = (distance) => box[side] + (side === 'left' ? -distance : distance);
    const anchor = side === 'left' ? 'end' : 'start';
    const lines = marks.map(({ at, label }) => segment(out(0), snap(at), out(label ? 6 : 3), snap(at)));
    const labels = marks.map(({ at, label }) => (label ? svg_text(label, out(9), at + 4.5, { anchor }) : ''));
    // Text that reads from the bottom up lies to the left of its baseline, so the two sides need different offsets.
    const baseline = out(roomFor(marks) - (side === 'left' ? 24 : 14));
    const heading = svg_text((0,common_text/* shorten */.ml)(title, 50), baseline, (box.top + box.bottom) / 2, { size: 14, isUpright: true });
    return stroke(lines, INK) + labels.join('') + heading;
}
/** The width that an axis at the side takes, with its labels and its title. */
function roomFor(marks) {
    return Math.ceil(DIGIT_WIDTH * Math.max(1, ...marks.map(({ label = '' }) => label.length))) + 46;
}

// EXTERNAL MODULE: ./node_modules/d3-color/dist/d3-color.mjs
var d3_color = __webpack_require__(8781);
// EXTERNAL MODULE: ./node_modules/d3-scale-chromatic/dist/d3-scale-chromatic.mjs
var d3_scale_chromatic = __webpack_require__(549);
// EXTERNAL MODULE: ./node_modules/fast-png/lib/index.js + 16 modules
var lib = __webpack_require__(5513);
;// CONCATENATED MODULE: ./src/draw/raster.ts




const COLOURS = 255;
const WHITE = [255, 255, 255];
const COLOUR_MAPS = { viridis: d3_scale_chromatic/* interpolateViridis */.GA, inferno: d3_scale_chromatic/* interpolateInferno */.Fb };
/** @param share from 0 for the lowest colour to 1 for the highest */
function colourAt(palette, share) {
    return COLOUR_MAPS[palette](share);
}
/** Fills a box with colour. `shareAt` takes a pixel from the top left, and gives 0 to 1, or NaN for a blank. */
function raster(box, palette, shareAt) {
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    const data = new Uint8Array(width * height);
    for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
            const share = Math.max(0, Math.min(1, shareAt(x, y)));
            data[y * width + x] = Number.isNaN(share) ? COLOURS : Math.round(share * (COLOURS - 1));
        }
    }
    // The palette runs from low to high. Its last entry is for blank pixels, which are as white as the page.
    const colours = Array.from({ length: COLOURS }, (_, index) => (0,d3_color/* rgb */.Qh)(colourAt(palette, index / (COLOURS - 1))));
    const table = [...colours.map(({ r, g, b }) => [r, g, b]), WHITE];
    // The renderer unpacks this at once, so compressing it would only cost time.
    const png = (0,lib/* encode */.lF)({ width, height, data, channels: 1, palette: table }, { zlib: { level: 0 } });
    const href = `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
    return svg_element('image', { x: box.left, y: box.top, width, height, 'image-rendering': 'optimizeSpeed', href });
}

;// CONCATENATED MODULE: ./src/draw/colour-bar.ts



const TIP = 14;
/** An end of the bar is pointed if the image has values beyond it, as in matplotlib. */
function colourBar(whole, stretch, title) {
    const { shareOf, ticks, palette, range, extent } = stretch;
    const [isCutBelow, isCutAbove] = [extent[0] < range[0], extent[1] > range[1]];
    const box = { ...whole, top: whole.top + (isCutAbove ? TIP : 0), bottom: whole.bottom - (isCutBelow ? TIP : 0) };
    const height = box.bottom - box.top;
    const tip = (base, point, share) => {
        const d = `M${box.left - 0.5} ${base}L${(box.left + box.right) / 2} ${point}L${box.right + 0.5} ${base}Z`;
        return svg_element('path', { d, fill: colourAt(palette, share), stroke: INK });
    };
    const marks = ticks.map(({ value, label }) => ({ at: box.bottom - shareOf(value) * height, label }));
    return [
        raster(box, palette, (_, y) => 1 - (y + 0.5) / height),
        isCutAbove ? tip(box.top - 0.5, whole.top, 1) : '',
        isCutBelow ? tip(box.bottom + 0.5, whole.bottom, 0) : '',
        outline(box),
        sideAxis(box, 'right', { title, marks })
    ].join('');
}

;// CONCATENATED MODULE: ./src/draw/marks.ts


const RADIUS = 8;
const COLOUR = '#6cf0ff';
const LONGEST_NAME = 24;
/** A generous width of a character in a name, and the height of its line. */
const [CHARACTER_WIDTH, LINE_HEIGHT] = [7.8, 14];
/** Circles the sources, and names each one where that hides no other name or circle. Earlier sources choose first. */
function markSources(sources, image) {
    const taken = sources.map(({ place: [x, y] }) => boxAt(x - RADIUS, y, 2 * RADIUS));
    const names = sources.flatMap(({ name: whole, place: [x, y] }) => {
        const name = (0,common_text/* shorten */.ml)(whole, LONGEST_NAME);
        const [width, gap] = [CHARACTER_WIDTH * name.length, RADIUS + 3];
        const rows = [y, y - LINE_HEIGHT, y + LINE_HEIGHT];
        const choices = [
            ...rows.map(row => ({ box: boxAt(x + gap, row, width), anchor: 'start', at: x + gap })),
            ...rows.map(row => ({ box: boxAt(x - gap - width, row, width), anchor: 'end', at: x - gap }))
        ];
        const choice = name && choices.find(({ box }) => isWithin(box, image) && !taken.some(other => overlap(box, other)));
        if (!choice)
            return [];
        taken.push(choice.box);
        return tag(name, choice.at, choice.box.bottom - 3, { anchor: choice.anchor, colour: COLOUR });
    });
    const circles = sources.map(({ place: [cx, cy] }) => svg_element('circle', { cx, cy, r: RADIUS })).join('');
    const ring = (stroke, width) => svg_element('g', { fill: 'none', stroke, 'stroke-width': width }, circles);
    return { overlay: ring(INK, 3) + ring(COLOUR, 1.5) + names.join(''), unnamed: sources.length - names.length };
}
function boxAt(left, middle, width) {
    return { left, right: left + width, top: middle - LINE_HEIGHT / 2, bottom: middle + LINE_HEIGHT / 2 };
}
function isWithin(box, outer) {
    return box.left >= outer.left && box.right <= outer.right && box.top >= outer.top && box.bottom <= outer.bottom;
}
function overlap(a, b) {
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

// EXTERNAL MODULE: ./node_modules/d3-array/dist/d3-array.mjs
var d3_array = __webpack_require__(5793);
// EXTERNAL MODULE: ./src/fits/sphere.ts
var sphere = __webpack_require__(3999);
;// CONCATENATED MODULE: ./src/draw/ticks.ts

/** The smallest and the largest magnitude that an axis can show. Far beyond them, its arithmetic would overflow. */
const [TINY, HUGE] = [1e-100, 1e100];
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** Round values, fewer of them if their labels are long. */
function linearTicks(low, high, wanted = 7) {
    const step = (0,d3_array/* tickStep */.sG)(low, high, wanted);
    const ticks = (0,d3_array/* ticks */.Zc)(low, high, wanted).map(value => ({ value, label: formatValue(value, step) }));
    return wanted > 4 && ticks.some(({ label }) => label.length > 8) ? linearTicks(low, high, 4) : ticks;
}
/** Labels the powers of ten, and also 2 and 5 times them where there are few. */
function logTicks(low, high) {
    const decades = Math.log10(high) - Math.log10(low);
    if (decades < 0.7)
        return linearTicks(low, high, 5);
    const labelled = decades < 2.5 ? [1, 2, 5] : [1];
    const digits = decades < 10 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1];
    const isPlain = low >= 1e-4 && high < 1e5;
    const stride = Math.ceil(decades / 10);
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); power <= Math.ceil(Math.log10(high)); power++) {
        for (const digit of power % stride === 0 ? digits : []) {
            const value = Number(`${digit}e${power}`);
            const label = isPlain ? String(value) : scientific(String(digit), power);
            if (value >= low && value <= high)
                ticks.push({ value, label: labelled.includes(digit) ? label : undefined });
        }
    }
    return ticks;
}
/** Writes a value with as many digits as tell it from one that is `step` away. */
function formatValue(value, step) {
    const last = exponentOf(step);
    const first = exponentOf(value);
    const isPlain = (last >= -4 && first < 7) || (first >= -2 && last <= 0);
    if (isPlain)
        return value.toFixed(clampDigits(-last)).replace('-', '−');
    if (value === 0)
        return '0';
    const [mantissa = '', power] = value.toExponential(clampDigits(first - last)).split('e');
    return scientific(mantissa.replace('-', '−'), Number(power));
}
function exponentOf(value) {
    return value === 0 ? -Infinity : Number(value.toExponential(6).split('e')[1]);
}
function scientific(mantissa, power) {
    const raised = String(power)
        .replace('-', '⁻')
        .replace(/\d/g, digit => SUPERSCRIPTS.charAt(Number(digit)));
    return `${mantissa === '1' ? '' : `${mantissa}×`}10${raised}`;
}
function clampDigits(digits) {
    return Math.max(0, Math.min(15, digits));
}

;// CONCATENATED MODULE: ./src/draw/graticule.ts



const SAMPLES = 24;
const STEPS_ALONG = 240;
/** A meridian stops short of the pole, where its longitude would be lost. */
const NEAR_POLE = 90 - 1e-6;
/** The lines of round longitudes and latitudes that cover an image. */
function graticule(wcs, size) {
    const extent = extentOf(wcs, size);
    if (!extent)
        return [];
    return [0, 1].flatMap(coordinate => {
        const [low, high] = extent[coordinate];
        const [start, end] = extent[coordinate === 0 ? 1 : 0];
        const span = high - low;
        const step = span > 240 ? 60 : span > 100 ? 30 : (0,d3_array/* tickStep */.sG)(low, high, span < 0.01 ? 3 : 5);
        // The samples can miss a little of the image, so the lines run on beyond them.
        const slack = (end - start) / 10;
        const [from, to] = coordinate === 0
            ? [Math.max(-NEAR_POLE, start - slack), Math.min(NEAR_POLE, end + slack)]
            : [start - slack, end + slack];
        const values = (0,d3_array/* range */.y1)(Math.floor(low / step), Math.ceil(high / step) + 1).map(index => index * step);
        const distinct = coordinate === 0 ? values.slice(0, 360 / step) : values.filter(value => Math.abs(value) < 90);
        return distinct.map(value => ({
            coordinate,
            label: `${formatValue(coordinate === 0 ? (0,sphere/* wrap */.LV)(value, 180) : value, step)}°`,
            pixels: (0,d3_array/* range */.y1)(STEPS_ALONG + 1).map(index => {
                const along = from + ((to - from) * index) / STEPS_ALONG;
                return wcs.toPixel(coordinate === 0 ? [value, along] : [along, value]);
            })
        }));
    });
}
/** The range of longitudes and that of latitudes on an image. The first may run past 0 or 360. */
function extentOf(wcs, [width, height]) {
    const shares = (0,d3_array/* range */.y1)(SAMPLES + 1).map(index => index / SAMPLES);
    const samples = shares
        .flatMap(x => shares.map(y => wcs.toSky([0.5 + x * width, 0.5 + y * height])))
        .filter(sky => sky !== undefined);
    const middle = wcs.toSky([width / 2, height / 2]) ?? samples[0];
    if (!middle)
        return undefined;
    const poles = [-90, 90].filter(latitude => {
        const [x = NaN, y = NaN] = wcs.toPixel([middle[0], latitude]) ?? [];
        return x >= 0.5 && x <= width + 0.5 && y >= 0.5 && y <= height + 0.5;
    });
    const longitudes = poles.length > 0 ? [0, 360] : samples.map(([longitude]) => (0,sphere/* wrap */.LV)(longitude, middle[0]));
    const latitudes = [...poles, ...samples.map(([, latitude]) => latitude)];
    const extent = [longitudes, latitudes].map((values) => [Math.min(...values), Math.max(...values)]);
    return extent.every(([low, high]) => high - low > 1e-9) ? extent : undefined;
}

;// CONCATENATED MODULE: ./src/draw/sky.ts




const TITLES = {
    J2000: ['Right ascension', 'Declination'],
    equatorial: ['Right ascension', 'Declination'],
    galactic: ['Galactic longitude', 'Galactic latitude'],
    ecliptic: ['Ecliptic longitude', 'Ecliptic latitude']
};
/** A step this long, in pixels of the picture, is a jump from one side of the map to the other. */
const LONGEST_STEP = 100;
/** Axes in degrees, with a grid, for an image that fills `box`. Gives nothing if none of the image is on the sky. */
function skyAxes(wcs, size, box) {
    const lines = graticule(wcs, size).map(line => ({ ...line, steps: stepsOf(line, size, box) }));
    const [middleX, middleY] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
    const across = (coordinate, y) => crossings(lines, coordinate, 1, y, [box.left, box.right]);
    const down = (coordinate, x) => crossings(lines, coordinate, 0, x, [box.top, box.bottom]);
    // On an image that is turned on its side, it is the latitude that changes along the bottom.
    const score = (first) => across(first, middleY).length + down(1 - first, middleX).length;
    const [first, second] = score(1) > score(0) + 2 ? [1, 0] : [0, 1];
    // The crossings are sought just inside the box, because the grid lines may end exactly on its edge.
    const [bottom, left] = [across(first, box.bottom - 0.01), down(second, box.left + 0.01)];
    // A map of the whole sky does not reach the edges of its image, and is labelled along its middle instead.
    const [labelsBottom, labelsLeft] = [bottom.length >= 2, left.length >= 2];
    const alongMiddleRow = labelsBottom ? [] : across(first, middleY + 0.01);
    const alongMiddleColumn = labelsLeft ? [] : down(second, middleX + 0.01);
    const inside = [
        ...alongMiddleRow.map(({ at, label = '' }) => tag(label, at, middleY - 5)),
        ...alongMiddleColumn.map(({ at, label = '' }) => tag(label, middleX, at + 14))
    ];
    if (bottom.length + left.length + inside.length === 0)
        return undefined;
    return {
        bottom: { title: titleOf(wcs, first), marks: labelsBottom ? bottom : [] },
        left: { title: titleOf(wcs, second), marks: labelsLeft ? left : [] },
        overlay: grid(lines, box) + inside.join('')
    };
}
function titleOf({ frame, equinox }, coordinate) {
    return withUnit(TITLES[frame][coordinate], frame === 'galactic' ? undefined : equinox);
}
/** Where a pixel of an image of that size is in the picture. The first row of a FITS image is at the bottom. */
function placeOf([x, y], [width, height], box) {
    return [
        box.left + ((x - 0.5) / width) * (box.right - box.left),
        box.bottom - ((y - 0.5) / height) * (box.bottom - box.top)
    ];
}
function stepsOf({ pixels }, size, box) {
    const places = pixels.map(pixel => placeOf(pixel ?? [NaN, NaN], size, box));
    const isNear = ([x, y]) => Math.max(box.left - x, x - box.right, box.top - y, y - box.bottom) < LONGEST_STEP;
    return (0,d3_array/* pairs */.AS)(places).filter(([from, to]) => isNear(from) && Math.hypot(to[0] - from[0], to[1] - from[1]) < LONGEST_STEP);
}
/** Where the lines of one coordinate cross a column (`axis` 0) or a row (`axis` 1) of the picture, at `level`. */
function crossings(lines, coordinate, axis, level, [low, high]) {
    const other = axis === 0 ? 1 : 0;
    const marks = lines
        .filter(line => line.coordinate === coordinate)
        .flatMap(({ label, steps }) => steps
        .filter(([from, to]) => from[axis] < level !== to[axis] < level)
        .map(([from, to]) => {
        const share = (level - from[axis]) / (to[axis] - from[axis]);
        return { label, at: from[other] + share * (to[other] - from[other]) };
    }))
        .filter(({ at }) => at >= low && at <= high)
        .sort((a, b) => a.at - b.at);
    // Lines crowd together near a pole, and their labels must not overlap.
    let previous = -Infinity;
    return marks.filter(({ at, label }) => {
        if (at - previous < (axis === 1 ? 9 * label.length + 6 : 18))
            return false;
        previous = at;
        return true;
    });
}
function grid(lines, { left, top, right, bottom }) {
    const steps = lines.flatMap(line => line.steps.map(([from, to]) => segment(...from, ...to)));
    const area = svg_element('rect', { x: left, y: top, width: right - left, height: bottom - top });
    const style = { 'stroke-opacity': 0.4, 'clip-path': 'url(#image)' };
    return svg_element('clipPath', { id: 'image' }, area) + stroke(steps, '#d0d0d0', style);
}

;// CONCATENATED MODULE: ./src/draw/stretch.ts



/** The least distance between two ticks, as a share of the bar. */
const TICK_SPACING = 0.075;
/** The colour bar of a significance map starts between these two. */
const [LOWEST_START, HIGHEST_START] = [1, 3];
function stretchFor(values, isSignificance) {
    const percentile = percentilesOf(values);
    const extent = [percentile(0), percentile(100)];
    // INTEGRAL's mosaics are zero where nothing was observed, which says nothing about the noise.
    const aboveNoise = isSignificance && extent[1] > LOWEST_START && sigmaStretch(percentilesOf(values.filter(Boolean)));
    return { ...(aboveNoise || asinhStretch(percentile)), extent };
}
function percentilesOf(values) {
    // A typed array sorts NaN last.
    const sorted = values.toSorted();
    const first = sorted.findIndex(value => value > -HUGE);
    const last = sorted.findLastIndex(value => value < HUGE);
    if (first < 0 || last < first)
        throw new problems/* InputError */.dz('has values that are too large to draw.');
    return percent => sorted[first + Math.round(((last - first) * percent) / 100)];
}
/**
 * A linear scale from black, which starts at the level of the noise. It is cut well below a bright source, so that a faint one
 * beside it still shows. Gives nothing for a map that would be all black.
 */
function sigmaStretch(percentile) {
    // Sources only raise values, so the lower half of them shows the noise. It is often wider than the nominal 1 sigma.
    const noise = 2 * percentile(50) - percentile(16);
    const low = Math.min(HIGHEST_START, Math.max(LOWEST_START, Math.round(noise)));
    if (percentile(100) < low + 2)
        return undefined;
    const high = Math.max(5 * (low + 1), Math.ceil(percentile(99.5)));
    const shareOf = (value) => (value - low) / (high - low);
    const ends = [low, high].map(value => ({ value, label: formatValue(value, 1) }));
    return {
        shareOf,
        ticks: spaced([...ends, ...linearTicks(low, high)], shareOf),
        palette: 'inferno',
        range: [low, high]
    };
}
/**
 * An asinh scale, which is linear within the noise and logarithmic above it, so that faint and bright sources both show.
 * Its ends come from percentiles, so that a few wild pixels cannot wash out the rest.
 */
function asinhStretch(percentile) {
    const [low, median, bright] = [percentile(0.5), percentile(50), percentile(99)];
    const isAbove = (value) => value - low > Math.max(TINY, Math.abs(low) * 1e-12);
    const ceiling = bright > median ? median + 100 * (bright - median) : Infinity;
    const [cut, peak] = [Math.min(percentile(99.99), ceiling), percentile(100)];
    // The bar stops below the peak only if that more than halves its range.
    const ends = peak - low > 2 * (cut - low) ? [cut, peak] : [peak];
    const high = ends.find(isAbove) ?? low + Math.max(1, Math.abs(low));
    // A map that is mostly zeros has no noise to measure.
    const softness = median > low ? Math.max(median - low, (high - low) / 1000) : (high - low) / 10;
    const bend = (value) => Math.asinh((value - median) / softness);
    const [bottom, span] = [bend(low), bend(high) - bend(low)];
    const shareOf = (value) => (bend(value) - bottom) / span;
    // Evenly spaced values suit a bar that is nearly linear, or that has too few powers of ten on it.
    const powers = spaced(powerTicks(low, high, softness), shareOf);
    const ticks = span > 4 && powers.length >= 5 ? powers : spaced(linearTicks(low, high), shareOf);
    return { shareOf, ticks, palette: 'viridis', range: [low, high] };
}
/** Zero, and 1, 5 and 2 times the powers of ten from about `smallest` up, the roundest first. */
function powerTicks(low, high, smallest) {
    const powers = (0,d3_array/* range */.y1)(exponentOf(smallest / 2), exponentOf(Math.max(-low, high)) + 1).reverse();
    const sizes = [1, 5, 2].flatMap(digit => powers.map(power => Number(`${digit}e${power}`)));
    return [0, ...sizes.flatMap(size => [size, -size])]
        .filter(value => value >= low && value <= high)
        .map(value => ({ value, label: formatValue(value, Math.abs(value) || 1) }));
}
/** Drops each tick that would crowd an earlier one. */
function spaced(ticks, shareOf) {
    const kept = [];
    for (const tick of ticks) {
        if (kept.every(({ value }) => Math.abs(shareOf(value) - shareOf(tick.value)) >= TICK_SPACING))
            kept.push(tick);
    }
    return kept;
}

;// CONCATENATED MODULE: ./src/draw/image.ts










function paintImage(image) {
    const { values, size, shown, block, wcs, isSignificance } = image;
    const left = Math.round((WIDTH - shown[0]) / 2) - 14;
    const box = { left, top: HEADING_HEIGHT, right: left + shown[0], bottom: HEADING_HEIGHT + shown[1] };
    const stretch = stretchFor(values, isSignificance);
    const columns = Math.ceil(size[0] / block[0]);
    const picture = raster(box, stretch.palette, (x, y) => {
        const column = Math.floor((((x + 0.5) / shown[0]) * size[0]) / block[0]);
        // The first row of a FITS image is at the bottom.
        const row = Math.floor(((1 - (y + 0.5) / shown[1]) * size[1]) / block[1]);
        return stretch.shareOf(values[row * columns + column]);
    });
    const axes = (wcs && skyAxes(wcs, size, box)) ?? pixelAxes(size, box);
    const places = image.sources.map(({ name, pixel }) => ({ name, place: placeOf(pixel, size, box) }));
    const { overlay, unnamed } = markSources(places, box);
    return {
        height: box.bottom + 60,
        parts: [
            picture,
            axes.overlay,
            overlay,
            outline(box),
            bottomAxis(box, axes.bottom),
            sideAxis(box, 'left', axes.left),
            colourBar({ ...box, left: box.right + 14, right: box.right + 32 }, stretch, image.quantity)
        ],
        notes: [
            ...noteOnCut(stretch, isSignificance ? 'σ' : ''),
            ...image.notes,
            ...(unnamed > 0 ? [`No room for ${(0,common_text/* count */.U9)(unnamed, 'name')}`] : [])
        ]
    };
}
function noteOnCut({ range: [low, high], extent: [, peak] }, unit) {
    // Three digits are enough, unless the values sit on a large offset.
    const format = (value) => formatValue(value, Math.min(Math.abs(value) || 1, peak - low) / 100) + unit;
    const top = Number.isInteger(high) && unit ? high + unit : format(high);
    return peak > high && format(peak) !== format(high) ? [`Colour bar cut at ${top}; the peak is ${format(peak)}`] : [];
}
/** Pixels count from 1, as in FITS. */
function pixelAxes([width, height], box) {
    const axis = (name, length, start, end) => ({
        title: `${name} (pixel)`,
        marks: linearTicks(0.5, length + 0.5, Math.min(length, Math.round(Math.abs(end - start) / 100)))
            .filter(({ value }) => Number.isInteger(value))
            .map(({ value }) => ({ at: start + ((value - 0.5) / length) * (end - start), label: String(value) }))
    });
    return { bottom: axis('x', width, box.left, box.right), left: axis('y', height, box.bottom, box.top), overlay: '' };
}

// EXTERNAL MODULE: ./node_modules/d3-scale/dist/d3-scale.mjs + 1 modules
var d3_scale = __webpack_require__(5113);
;// CONCATENATED MODULE: ./src/draw/plot.ts






const HEIGHT = 500;
const BLUE = '#1f5fa8';
const PALE_BLUE = '#a9c6e6';
/** More points than this cannot be told apart, and are drawn as the range in each column of pixels. */
const MOST_POINTS = 2000;
/** The room around the data, as a share of their range. */
const MARGIN = 0.05;
/** The length of an upper limit's arrow, in pixels. The margin has room for it. */
const ARROW = 15;
const GREY = '#6b7785';
/** Points with error bars. No line joins them, so a gap in the data stays a gap. */
function plot({ points, scale: kind, xTitle, yTitle, notes }) {
    const isLog = kind === 'log';
    const { total, limits, xRange, yRange } = measure(points(), isLog);
    const ticksIn = (range) => (isLog ? logTicks(...range) : linearTicks(...range));
    const [xTicks, yTicks] = [ticksIn(xRange), ticksIn(yRange)];
    const box = { left: roomFor(yTicks), top: HEADING_HEIGHT, right: WIDTH - 40, bottom: HEIGHT - 60 };
    const scale = (domain, range) => (isLog ? d3_scale/* scaleLog */.ZE : d3_scale/* scaleLinear */.m4)(domain, range);
    const x = scale(xRange, [box.left, box.right]).clamp(true);
    const y = scale(yRange, kind === 'reversed' ? [box.top, box.bottom] : [box.bottom, box.top]).clamp(true);
    const marks = (ticks, place) => ticks.map(({ value, label }) => ({ at: place(value), label }));
    const [xMarks, yMarks] = [marks(xTicks, x), marks(yTicks, y)];
    const grid = [
        ...xMarks.map(({ at, label }) => (label ? segment(snap(at), box.top, snap(at), box.bottom) : '')),
        ...yMarks.map(({ at, label }) => (label ? segment(box.left, snap(at), box.right, snap(at)) : ''))
    ];
    const parts = [
        stroke(grid, '#e8e8e8'),
        limits > 0 ? arrows(points(), x, y) : '',
        total > MOST_POINTS ? envelope(points(), x, y) : errorBars(points(), x, y, total > 100 ? 3.5 : 6),
        outline(box),
        bottomAxis(box, { title: xTitle, marks: xMarks }),
        sideAxis(box, 'left', { title: yTitle, marks: yMarks })
    ];
    return { height: HEIGHT, parts, notes };
}
function measure(points, isLog) {
    let [total, limits, left, right, low, high] = [0, 0, Infinity, -Infinity, Infinity, -Infinity];
    for (const point of points) {
        const { from, to, limit } = point;
        const y = limit ?? point.y;
        const error = limit === undefined ? point.error : 0;
        total++;
        if (limit !== undefined)
            limits++;
        // On a log axis, a bar or a bin that reaches nearly to zero runs off the plot, and does not stretch it.
        left = Math.min(left, isLog ? Math.max(from, to / 3) : from);
        right = Math.max(right, to);
        low = Math.min(low, isLog ? Math.max(y - error, y / 3) : y - error);
        high = Math.max(high, y + error);
    }
    if (total === 0)
        throw new problems/* InputError */.dz('has no values to draw: all are blank, flagged as bad or off the axes.');
    if (![left, right, low, high].every(value => Math.abs(value) < HUGE && (!isLog || value > TINY))) {
        throw new problems/* InputError */.dz('has values that are too large or too small to draw.');
    }
    const widen = (from, to) => isLog ? withMargin(Math.log(from), Math.log(to)).map(Math.exp) : withMargin(from, to);
    return { total, limits, xRange: widen(left, right), yRange: widen(low, high) };
}
function withMargin(low, high) {
    const isFlat = high - low <= Math.max(TINY, Math.abs(high) * 1e-12);
    const margin = MARGIN * (isFlat ? (Math.abs(high) > TINY ? Math.abs(high) : 1) : high - low);
    return [low - margin, high + margin];
}
/** Upper limits point to the fainter side, which is down on any scale. Those that coincide are drawn once. */
function arrows(points, x, y) {
    const steps = new Map();
    for (const { from, to, limit } of points) {
        if (limit === undefined)
            continue;
        const [left, right, up] = [x(from), x(to), snap(y(limit))];
        const across = snap((left + right) / 2);
        const bar = segment(Math.min(left, across - 3), up, Math.max(right, across + 3), up);
        steps.set(Math.floor(across / 2) * HEIGHT + Math.floor(up / 4), `${bar}M${across} ${up}v${ARROW}m-3.5 -5l3.5 5l3.5 -5`);
    }
    return stroke([...steps.values()], GREY, { 'stroke-width': 1.2 });
}
function errorBars(points, x, y, dotSize) {
    const bars = [];
    const dots = [];
    for (const point of points) {
        if (point.limit !== undefined)
            continue;
        const [left, right] = [x(point.from), x(point.to)];
        const [across, up] = [snap((left + right) / 2), snap(y(point.y))];
        bars.push(segment(left, up, right, up), segment(across, y(point.y - point.error), across, y(point.y + point.error)));
        dots.push(segment(across, up, across, up));
    }
    const dotStyle = { 'stroke-width': dotSize, 'stroke-linecap': 'round' };
    return stroke(bars, BLUE, { 'stroke-opacity': 0.75 }) + stroke(dots, BLUE, dotStyle);
}
/** Unlike an average, the range of each column keeps a short burst at its full height. */
function envelope(points, x, y) {
    const columns = new Map();
    for (const { from, to, y: value, error, limit } of points) {
        if (limit !== undefined)
            continue;
        const last = snap(x(to));
        const first = snap(x(from));
        // A wide bin whose columns are already marked updates only the last, or a million overlapping bins would take
        // minutes.
        for (let across = columns.has(first + 1) && columns.has(last) ? last : first; across <= last; across++) {
            let column = columns.get(across);
            if (!column)
                columns.set(across, (column = { low: value, high: value, lowest: value, highest: value }));
            column.low = Math.min(column.low, value);
            column.high = Math.max(column.high, value);
            column.lowest = Math.min(column.lowest, value - error);
            column.highest = Math.max(column.highest, value + error);
        }
    }
    const errors = [...columns].map(([across, { lowest, highest }]) => segment(across, y(lowest), across, y(highest)));
    const values = [...columns].map(([across, { low, high }]) => segment(across, Math.max(y(low), y(high)) + 1, across, Math.min(y(low), y(high)) - 1));
    return stroke(errors, PALE_BLUE) + stroke(values, BLUE);
}

// EXTERNAL MODULE: external "node:v8"
var external_node_v8_ = __webpack_require__(8877);
// EXTERNAL MODULE: ./node_modules/@resvg/resvg-wasm/index.mjs
var resvg_wasm = __webpack_require__(3026);
// EXTERNAL MODULE: ./src/draw/assets.ts
var assets = __webpack_require__(4685);
;// CONCATENATED MODULE: ./src/draw/renderer.ts




let loading;
/** Turns SVG into PNG. All of that happens in WebAssembly with one font, so every machine gives the same bytes. */
class Renderer {
    options = {
        background: 'white',
        font: { fontBuffers: [(0,assets/* readAsset */.f)('DejaVuSans.ttf')] }
    };
    static load() {
        if (loading)
            return loading;
        // By default V8 starts to optimise the renderer during the first picture, and the process cannot exit until it has.
        // That takes longer than the picture itself. This flag puts it off until there are enough pictures to gain from it.
        (0,external_node_v8_.setFlagsFromString)('--wasm-tiering-budget=1000000000');
        loading = (0,resvg_wasm/* initWasm */.z)((0,assets/* readAsset */.f)('resvg.wasm')).then(() => new Renderer());
        return loading;
    }
    png(svg) {
        return this.withParsed(svg, parsed => {
            const image = parsed.render();
            try {
                return Buffer.from(image.asPng());
            }
            finally {
                image.free();
            }
        });
    }
    /** The width of a line of text, in pixels. */
    widthOf(line, size) {
        return this.withParsed(svg_document(1, 1, [svg_text(line, 0, 0, { size })]), parsed => {
            const box = parsed.getBBox();
            const width = box?.width ?? 0;
            box?.free();
            return width;
        });
    }
    /** WebAssembly's memory is not collected as garbage, so what is made in it must be freed. */
    withParsed(svg, use) {
        const parsed = new resvg_wasm/* Resvg */.W(svg, this.options);
        try {
            return use(parsed);
        }
        finally {
            parsed.free();
        }
    }
}

;// CONCATENATED MODULE: ./src/draw/index.ts
// This folder loads a renderer and a font, so import it only when there is something to draw.






/** Drawing keeps the one thread busy, so more at once would only take more memory. */
const oneAtATime = (0,p_limit/* default */.A)(1);
/**
 * Draws an HDU as a PNG, or throws an InputError that says why it cannot. Errors and warnings lack a subject, because
 * the caller puts the file's name before them.
 */
function draw(source, { title, others = [], warn = () => undefined }) {
    return oneAtATime(async () => {
        source.stop?.throwIfAborted();
        const numbers = await reduce(source, others, warn);
        const renderer = await Renderer.load();
        return toPng(renderer, 'points' in numbers ? plot(numbers) : paintImage(numbers), title);
    });
}


/***/ })

};
