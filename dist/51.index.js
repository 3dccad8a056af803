export const id = 51;
export const ids = [51];
export const modules = {

/***/ 13051:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  draw: () => (/* binding */ draw)
});

// EXTERNAL MODULE: ./node_modules/p-limit/index.js + 1 modules
var p_limit = __webpack_require__(70370);
// EXTERNAL MODULE: ./src/fits/hdu.ts
var fits_hdu = __webpack_require__(82255);
// EXTERNAL MODULE: ./src/fits/kind.ts
var kind = __webpack_require__(32296);
// EXTERNAL MODULE: ./src/problems.ts
var problems = __webpack_require__(62095);
// EXTERNAL MODULE: ./src/text.ts
var src_text = __webpack_require__(48992);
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
function toPng(renderer, { height, parts, notes }, title) {
    const heading = fit(renderer, title, 18, 13);
    const note = fit(renderer, notes.join(' · '), 12, 10);
    return renderer.png(svg_document(WIDTH, height, [
        ...parts,
        svg_text(heading.line, WIDTH / 2, note.line ? 29 : 40, { size: heading.size }),
        svg_text(note.line, WIDTH / 2, 49, { size: note.size, colour: '#5a5a5a' })
    ]));
}
/** Makes a long line smaller, and cuts it when even the smallest size is too wide. */
function fit(renderer, whole, largest, smallest) {
    let line = (0,src_text/* shorten */.ml)(whole.replace(/\s+/g, ' ').trim(), MOST_CHARACTERS);
    const excess = (size) => (line ? renderer.widthOf(line, size) / LINE_WIDTH : 0);
    const size = Math.min(largest, Math.floor(largest / excess(largest)));
    if (size >= smallest)
        return { line, size };
    for (let ratio = excess(smallest); ratio > 1; ratio = excess(smallest)) {
        line = (0,src_text/* shorten */.ml)(line, Math.max(1, Math.floor(line.length / ratio)));
    }
    return { line, size: smallest };
}

// EXTERNAL MODULE: ./src/fits/wcs.ts + 2 modules
var fits_wcs = __webpack_require__(10908);
;// CONCATENATED MODULE: ./src/draw/axes.ts


/** About the width of a digit in a tick's label. */
const DIGIT_WIDTH = 8.3;
function bottomAxis({ left, right, bottom }, { title, marks }) {
    const lines = marks.map(({ at, label }) => segment(snap(at), bottom, snap(at), bottom + (label ? 6 : 3)));
    const labels = marks.map(({ at, label }) => (label ? svg_text(label, at, bottom + 21) : ''));
    return stroke(lines, INK) + labels.join('') + svg_text((0,src_text/* shorten */.ml)(title, 70), (left + right) / 2, bottom + 45, { size: 14 });
}
function sideAxis(box, side, { title, marks }) {
    const out = (distance) => box[side] + (side === 'left' ? -distance : distance);
    const anchor = side === 'left' ? 'end' : 'start';
    const lines = marks.map(({ at, label }) => segment(out(0), snap(at), out(label ? 6 : 3), snap(at)));
    const labels = marks.map(({ at, label }) => (label ? svg_text(label, out(9), at + 4.5, { anchor }) : ''));
    // Upright text stands to the left of its baseline, whichever side it is on.
    const baseline = out(roomFor(marks) - (side === 'left' ? 24 : 14));
    const heading = svg_text((0,src_text/* shorten */.ml)(title, 50), baseline, (box.top + box.bottom) / 2, { size: 14, isUpright: true });
    return stroke(lines, INK) + labels.join('') + heading;
}
/** The width that an axis at the side takes, with its labels and its title. */
function roomFor(marks) {
    return Math.ceil(DIGIT_WIDTH * Math.max(1, ...marks.map(({ label = '' }) => label.length))) + 46;
}
function withUnit(quantity, unit) {
    return unit ? `${quantity} (${unit})` : quantity;
}

// EXTERNAL MODULE: external "node:zlib"
var external_node_zlib_ = __webpack_require__(38522);
// EXTERNAL MODULE: ./src/workspace/content.ts
var workspace_content = __webpack_require__(19800);
;// CONCATENATED MODULE: ./src/fits/data.ts



const CHUNK_BYTES = 256 * 1024;
/** Streams the first `count` records of the HDU's data, in batches that are valid until the next is taken. */
async function* readRecords(source, recordBytes, count) {
    const { content, isGzip, hdu } = source;
    let left = recordBytes * count;
    if (!Number.isSafeInteger(left) || recordBytes < 1 || left > hdu.dataBytes) {
        throw new problems/* InputError */.dz(`is damaged: HDU ${hdu.index} has less data than its header describes.`);
    }
    if (left <= 0)
        return;
    const batch = Buffer.allocUnsafe(Math.min(left, Math.ceil(CHUNK_BYTES / recordBytes) * recordBytes));
    let skip = hdu.dataStart;
    let filled = 0;
    for await (const chunk of isGzip ? gunzipped(content) : borrowed(content)) {
        let offset = Math.min(skip, chunk.length);
        skip -= offset;
        while (offset < chunk.length && left > 0) {
            const copied = chunk.copy(batch, filled, offset, Math.min(chunk.length, offset + left));
            offset += copied;
            filled += copied;
            left -= copied;
            if (filled < batch.length && left > 0)
                continue;
            yield new DataView(batch.buffer, batch.byteOffset, filled);
            filled = 0;
        }
        if (left === 0)
            return (0,workspace_content/* assertUnchanged */.Wu)(content);
    }
    throw new problems/* InputError */.dz(`is cut short: it ends within the data of HDU ${hdu.index}.`);
}
function borrowed(content) {
    return (0,workspace_content/* readChunks */.zO)(content, Buffer.allocUnsafe(Math.min(content.size, CHUNK_BYTES)));
}
async function* gunzipped(content) {
    const gunzip = (0,external_node_zlib_.createGunzip)({ chunkSize: 64 * 1024 });
    // Each chunk is used up before the next is read, so that one buffer serves for the whole file.
    const feed = async () => {
        for await (const chunk of borrowed(content)) {
            if (gunzip.destroyed)
                return;
            await new Promise(resolve => {
                gunzip.once('close', resolve).write(chunk, () => resolve(gunzip.off('close', resolve)));
            });
        }
        gunzip.end();
    };
    const feeding = feed().catch((error) => gunzip.destroy(error));
    try {
        yield* gunzip;
    }
    catch (error) {
        throw error instanceof problems/* InputError */.dz ? error : new problems/* InputError */.dz('is a damaged or incomplete gzip file.');
    }
    finally {
        gunzip.destroy();
        await feeding;
    }
}

;// CONCATENATED MODULE: ./src/fits/numbers.ts
/** The types by their letter in TFORM. */
const NUMBER_TYPES = {
    B: { bytes: 1, isInteger: true, read: (view, offset) => view.getUint8(offset) },
    I: { bytes: 2, isInteger: true, read: (view, offset) => view.getInt16(offset) },
    J: { bytes: 4, isInteger: true, read: (view, offset) => view.getInt32(offset) },
    K: {
        bytes: 8,
        isInteger: true,
        read: (view, offset) => view.getInt32(offset) * 2 ** 32 + view.getUint32(offset + 4)
    },
    E: { bytes: 4, isInteger: false, read: (view, offset) => view.getFloat32(offset) },
    D: { bytes: 8, isInteger: false, read: (view, offset) => view.getFloat64(offset) }
};
/** Fills `values` from the numbers at `offset`, `offset + stride` and so on. A blank becomes NaN. */
function decode(encoding, view, offset, stride, values) {
    const { type, scale, zero } = encoding;
    const blank = type.isInteger ? (encoding.blank ?? NaN) : NaN;
    // Unsigned 64-bit integers are stored less 2^63, and a double would lose their last digits before that is added back.
    const isUnsigned64 = type === NUMBER_TYPES.K && zero === 2 ** 63 && scale === 1;
    for (let index = 0; index < values.length; index++, offset += stride) {
        const stored = type.read(view, offset);
        if (stored === blank)
            values[index] = NaN;
        else
            values[index] = isUnsigned64 ? Number(view.getBigInt64(offset) + 2n ** 63n) : stored * scale + zero;
    }
}

;// CONCATENATED MODULE: ./src/fits/pixels.ts



const TYPE_OF_BITPIX = { 8: 'B', 16: 'I', 32: 'J', 64: 'K', '-32': 'E', '-64': 'D' };
/** Streams the values of an image's first plane, from the bottom row up. Each batch is valid until the next. */
async function* readPixels(source) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
    const [width = 0, height = 0] = (0,fits_hdu/* axesOf */.vj)(header);
    // The scanner has refused any other BITPIX.
    const type = NUMBER_TYPES[TYPE_OF_BITPIX[String(header.number('BITPIX'))]];
    const encoding = {
        type,
        scale: header.number('BSCALE') ?? 1,
        zero: header.number('BZERO') ?? 0,
        blank: header.number('BLANK')
    };
    let buffer;
    for await (const view of readRecords(source, type.bytes, width * height)) {
        const length = view.byteLength / type.bytes;
        // No batch is longer than the first.
        const values = (buffer ??= new Float64Array(length)).subarray(0, length);
        decode(encoding, view, 0, type.bytes, values);
        yield values;
    }
}

;// CONCATENATED MODULE: ./src/draw/binning.ts

/** Shrinks an image to at most `most` blocks as it streams by, so that its size does not matter to memory. */
async function binImage(source, [width, height], most) {
    const block = [Math.ceil(width / most[0]), Math.ceil(height / most[1])];
    const [blockWidth, blockHeight] = block;
    const columns = Math.ceil(width / blockWidth);
    const sums = new Float64Array(columns * Math.ceil(height / blockHeight));
    const counts = new Float64Array(sums.length);
    let [x, y] = [0, 0];
    const add = (pixels) => {
        for (let index = 0; index < pixels.length;) {
            // These are the next pixels that lie in one row of one block.
            const run = Math.min(blockWidth - (x % blockWidth), width - x, pixels.length - index);
            const cell = Math.floor(y / blockHeight) * columns + Math.floor(x / blockWidth);
            let sum = sums[cell];
            let count = counts[cell];
            for (const end = index + run; index < end; index++) {
                const value = pixels[index];
                if (!Number.isFinite(value))
                    continue;
                sum += value;
                count++;
            }
            sums[cell] = sum;
            counts[cell] = count;
            x = (x + run) % width;
            if (x === 0)
                y++;
        }
    };
    for await (const pixels of readPixels(source))
        add(pixels);
    return { values: sums.map((sum, cell) => sum / counts[cell]), columns, block };
}

// EXTERNAL MODULE: ./node_modules/d3-color/dist/d3-color.mjs
var d3_color = __webpack_require__(48781);
// EXTERNAL MODULE: ./node_modules/d3-scale-chromatic/dist/d3-scale-chromatic.mjs
var d3_scale_chromatic = __webpack_require__(20549);
// EXTERNAL MODULE: ./node_modules/fast-png/lib/index.js + 14 modules
var lib = __webpack_require__(8593);
;// CONCATENATED MODULE: ./src/draw/raster.ts




const COLOURS = 255;
const WHITE = [255, 255, 255];
/** The colours from low to high, and then that of a blank pixel, which is the page's. */
const PALETTE = Array.from({ length: COLOURS }, (_, index) => (0,d3_color/* rgb */.Qh)((0,d3_scale_chromatic/* interpolateViridis */.GA)(index / (COLOURS - 1))))
    .map(({ r, g, b }) => [r, g, b])
    .concat([WHITE]);
/** Fills a box with colour. `shareAt` takes a pixel from the top left, and gives 0 to 1, or NaN for a blank. */
function raster(box, shareAt) {
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    const data = new Uint8Array(width * height);
    for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
            const share = Math.max(0, Math.min(1, shareAt(x, y)));
            data[y * width + x] = Number.isNaN(share) ? COLOURS : Math.round(share * (COLOURS - 1));
        }
    }
    // The renderer unpacks this at once, so compressing it would only cost time.
    const png = (0,lib/* encode */.lF)({ width, height, data, channels: 1, palette: PALETTE }, { zlib: { level: 0 } });
    const href = `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
    return svg_element('image', { x: box.left, y: box.top, width, height, 'image-rendering': 'optimizeSpeed', href });
}

// EXTERNAL MODULE: ./node_modules/d3-array/dist/d3-array.mjs
var d3_array = __webpack_require__(5793);
// EXTERNAL MODULE: ./src/fits/sphere.ts
var sphere = __webpack_require__(53999);
;// CONCATENATED MODULE: ./src/draw/ticks.ts

/** The sizes that an axis can show. Far beyond them, its arithmetic would overflow. */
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
    J2000: ['Right ascension (J2000)', 'Declination (J2000)'],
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
    // The edges are sought just inside the box, where the lines of a map that ends at its edge still are.
    const [bottom, left] = [across(first, box.bottom - 0.01), down(second, box.left + 0.01)];
    // A map of the whole sky does not reach the edges of its image, and is labelled along its middle instead.
    const inside = [
        ...(bottom.length < 2 ? across(first, middleY + 0.01).map(({ at, label }) => tag(label, at, middleY - 5)) : []),
        ...(left.length < 2 ? down(second, middleX + 0.01).map(({ at, label }) => tag(label, middleX, at + 14)) : [])
    ];
    if (bottom.length + left.length + inside.length === 0)
        return undefined;
    return {
        bottom: { title: TITLES[wcs.frame][first], marks: bottom.length < 2 ? [] : bottom },
        left: { title: TITLES[wcs.frame][second], marks: left.length < 2 ? [] : left },
        overlay: grid(lines, box) + inside.join('')
    };
}
function stepsOf({ pixels }, [width, height], box) {
    const places = pixels.map((pixel) => [
        box.left + (((pixel?.[0] ?? NaN) - 0.5) / width) * (box.right - box.left),
        box.bottom - (((pixel?.[1] ?? NaN) - 0.5) / height) * (box.bottom - box.top)
    ]);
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
/** A label with a dark rim, which can be read on any colour. */
function tag(label = '', x, y) {
    const white = svg_text(label, x, y, { size: 12, colour: 'white' });
    return svg_element('g', { stroke: INK, 'stroke-width': 2.5, 'stroke-linejoin': 'round', 'paint-order': 'stroke' }, white);
}

;// CONCATENATED MODULE: ./src/draw/stretch.ts



/** The least distance between two ticks, as a share of the bar. */
const TICK_SPACING = 0.075;
/**
 * An asinh scale, which is linear within the noise and logarithmic above it, so that faint and bright sources both show.
 * Its ends come from percentiles, so that a few wild pixels cannot wash out the rest.
 */
function stretchFor(values) {
    // A typed array sorts NaN last.
    const sorted = values.toSorted();
    const first = sorted.findIndex(value => value > -HUGE);
    const last = sorted.findLastIndex(value => value < HUGE);
    if (first < 0 || last < first)
        throw new problems/* InputError */.dz('has an image with only blank pixels.');
    const percentile = (percent) => sorted[first + Math.round(((last - first) * percent) / 100)];
    const [low, median, bright] = [percentile(0.5), percentile(50), percentile(99)];
    const isAbove = (value) => value - low > Math.max(TINY, Math.abs(low) * 1e-12);
    const ceiling = bright > median ? median + 100 * (bright - median) : Infinity;
    const high = [Math.min(percentile(99.99), ceiling), percentile(100)].find(isAbove) ?? low + Math.max(1, Math.abs(low));
    // A map that is mostly zeros has no noise to measure.
    const softness = median > low ? Math.max(median - low, (high - low) / 1000) : (high - low) / 10;
    const bend = (value) => Math.asinh((value - median) / softness);
    const [bottom, span] = [bend(low), bend(high) - bend(low)];
    const shareOf = (value) => (bend(value) - bottom) / span;
    // Evenly spaced values suit a bar that is nearly linear, or that has too few powers of ten on it.
    const powers = spaced(powerTicks(low, high, softness), shareOf);
    return { shareOf, ticks: span > 4 && powers.length >= 5 ? powers : spaced(linearTicks(low, high), shareOf) };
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












/** The longer side of the image in the picture, which leaves room for long labels on both sides. */
const LONGEST_SIDE = 520;
/** A thinner strip is stretched to this, to have room for its labels. */
const SHORTEST_SIDE = 200;
async function drawImage(source) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
    const [width = 1, height = 1, ...further] = (0,fits_hdu/* axesOf */.vj)(header);
    const size = [width, height];
    const zoom = LONGEST_SIDE / Math.max(width, height);
    const shown = size.map(length => Math.max(SHORTEST_SIDE, Math.round(length * zoom)));
    const left = Math.round((WIDTH - shown[0]) / 2) - 14;
    const box = { left, top: HEADING_HEIGHT, right: left + shown[0], bottom: HEADING_HEIGHT + shown[1] };
    const { values, columns, block } = await binImage(source, size, shown);
    const stretch = stretchFor(values);
    const picture = raster(box, (x, y) => {
        const column = Math.floor((((x + 0.5) / shown[0]) * width) / block[0]);
        // The first row of a FITS image is at the bottom.
        const row = Math.floor(((1 - (y + 0.5) / shown[1]) * height) / block[1]);
        return stretch.shareOf(values[row * columns + column]);
    });
    const wcs = (0,fits_wcs/* wcsOf */.$N)(header);
    const axes = (wcs && skyAxes(wcs, size, box)) ?? pixelAxes(size, box);
    const planes = further.reduce((product, length) => product * length, 1);
    return {
        height: box.bottom + 60,
        parts: [
            picture,
            axes.overlay,
            outline(box),
            bottomAxis(box, axes.bottom),
            sideAxis(box, 'left', axes.left),
            colourBar({ ...box, left: box.right + 14, right: box.right + 32 }, stretch, quantityOf(header))
        ],
        notes: [
            ...(planes > 1 ? [`Plane 1 of ${(0,src_text/* formatNumber */.ZV)(planes)}`] : []),
            ...(block[0] * block[1] > 1 ? [`Means of ${block.join(' × ')} pixels`] : [])
        ]
    };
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
function colourBar(box, { shareOf, ticks }, title) {
    const height = box.bottom - box.top;
    const marks = ticks.map(({ value, label }) => ({ at: box.bottom - shareOf(value) * height, label }));
    return raster(box, (_, y) => 1 - (y + 0.5) / height) + outline(box) + sideAxis(box, 'right', { title, marks });
}
function quantityOf(header) {
    if ((0,kind/* isSignificanceMap */.gs)(header))
        return 'Significance (σ)';
    const type = header.text('IMATYPE') ?? 'Pixel value';
    const unit = header.word('BUNIT') === 'NO UNITS' ? undefined : header.text('BUNIT');
    return withUnit(type.charAt(0).toUpperCase() + type.slice(1).toLowerCase(), unit);
}

// EXTERNAL MODULE: ./src/fits/limits.ts
var limits = __webpack_require__(68710);
;// CONCATENATED MODULE: ./src/fits/table.ts







/** The sizes of the types that are not plain numbers: logicals, bits, text, complex numbers and arrays on the heap. */
const OTHER_BYTES = { L: 1, X: 1 / 8, A: 1, C: 8, M: 16, P: 8, Q: 16 };
/** A binary table. */
class Table {
    source;
    rows;
    columns;
    rowBytes;
    constructor(source) {
        this.source = source;
        const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
        const type = header.word('XTENSION');
        if (type !== 'BINTABLE' && type !== 'A3DTABLE') {
            throw new problems/* InputError */.dz(`has ${type === 'TABLE' ? 'an ASCII' : 'no binary'} table in HDU ${source.hdu.index}, and only binary tables are read.`);
        }
        this.rows = header.number('NAXIS2') ?? 0;
        this.rowBytes = header.number('NAXIS1') ?? 0;
        this.columns = this.layOut(header);
    }
    /** The first of these columns that the table has. */
    find(...names) {
        return names.flatMap(name => this.columns.find(column => column.name === name) ?? [])[0];
    }
    /** Reads columns in one pass. Of a vector it gives the first element, and a missing column stays missing. */
    async read(columns) {
        this.assertReadable();
        const wanted = Object.entries(columns).flatMap(([key, column]) => {
            if (!column)
                return [];
            if (column.encoding && column.repeat > 0) {
                return { key, offset: column.offset, encoding: column.encoding, values: new Float64Array(this.rows) };
            }
            throw new problems/* InputError */.dz(`has no plain numbers in the column ${column.name} of HDU ${this.source.hdu.index}.`);
        });
        let row = 0;
        for await (const view of readRecords(this.source, this.rowBytes, this.rows)) {
            const end = row + view.byteLength / this.rowBytes;
            for (const { offset, encoding, values } of wanted) {
                decode(encoding, view, offset, this.rowBytes, values.subarray(row, end));
            }
            row = end;
        }
        return Object.fromEntries(wanted.map(({ key, values }) => [key, values]));
    }
    assertReadable() {
        const place = `in HDU ${this.source.hdu.index}`;
        if (this.rows < 1)
            throw new problems/* InputError */.dz(`has no rows ${place}.`);
        if (this.rows > limits/* FITS_LIMITS */.K.rows) {
            throw new problems/* InputError */.dz(`has ${(0,src_text/* count */.U9)(this.rows, 'row')} ${place}, and at most ${(0,src_text/* formatNumber */.ZV)(limits/* FITS_LIMITS */.K.rows)} are drawn.`);
        }
        if (this.rowBytes > limits/* FITS_LIMITS */.K.rowBytes) {
            throw new problems/* InputError */.dz(`has rows of more than ${(0,src_text/* formatBytes */.z3)(limits/* FITS_LIMITS */.K.rowBytes)} ${place}, too long to draw.`);
        }
    }
    layOut(header) {
        const damaged = (cause) => new problems/* InputError */.dz(`is damaged: HDU ${this.source.hdu.index} ${cause}.`);
        let end = 0;
        const columns = (0,kind/* columnNames */.lo)(header).map((name, index) => {
            const number = index + 1;
            const form = header.word(`TFORM${number}`);
            const [, digits, letter = ''] = /^(\d*)([A-Z])/.exec(form) ?? [];
            const type = NUMBER_TYPES[letter];
            const bytes = type?.bytes ?? OTHER_BYTES[letter];
            if (!bytes)
                throw damaged(`has an unknown TFORM${number}, ${(0,src_text/* quote */.hD)(form)}`);
            const [repeat, offset] = [digits ? Number(digits) : 1, end];
            end += Math.ceil(repeat * bytes);
            const encoding = type && {
                type,
                scale: header.number(`TSCAL${number}`) ?? 1,
                zero: header.number(`TZERO${number}`) ?? 0,
                blank: header.number(`TNULL${number}`)
            };
            return { name, unit: header.text(`TUNIT${number}`), repeat, offset, encoding };
        });
        if (end > this.rowBytes)
            throw damaged('has columns that are wider than its rows');
        return columns;
    }
}

// EXTERNAL MODULE: ./src/fits/times.ts
var times = __webpack_require__(27978);
// EXTERNAL MODULE: ./src/fits/units.ts
var units = __webpack_require__(34191);
// EXTERNAL MODULE: ./src/mjd.ts
var mjd = __webpack_require__(68426);
;// CONCATENATED MODULE: ./src/draw/lightcurve.ts









/** A bin with less than this share of the best bin's exposure holds only noise, which would flatten the rest. */
const LEAST_EXPOSURE = 0.001;
/** Reads a light curve as OGIP lays one out. */
async function readLightCurve(source) {
    const table = new Table(source);
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu, source.hdus);
    const clock = new times/* Clock */.z(header);
    const columns = findColumns(table);
    const step = header.number('TIMEDEL') ?? 0;
    if (!columns.time && step <= 0)
        throw new problems/* InputError */.dz('has neither a TIME column nor a TIMEDEL card to time its bins.');
    const { time, rate, error, width, halfWidth, exposure } = await table.read(columns);
    // Times are worked out in the unit of the TIME column, which may differ from that of the header.
    const unit = columns.time?.unit ? (0,units/* secondsIn */.zj)(columns.time.unit) : clock.unit;
    const toTimeUnit = (own) => unit ? ((0,units/* secondsIn */.zj)(own ?? '') ?? clock.unit ?? unit) / unit : 1;
    const [widthFactor, stepFactor] = [toTimeUnit(columns.width?.unit), toTimeUnit(undefined)];
    const stampPlace = header.number('TIMEPIXR') ?? 0.5;
    const isCounts = columns.rate.name === 'COUNTS';
    const binAt = (row) => {
        const y = rate[row];
        const length = sizeOf(width?.[row]) * widthFactor || 2 * sizeOf(halfWidth?.[row]) || sizeOf(step) * stepFactor;
        const from = (time ? time[row] : row * step) - stampPlace * length;
        if (!Number.isFinite(y) || !Number.isFinite(from) || exposure?.[row] === 0)
            return undefined;
        return { from, to: from + length, y, error: sizeOf(error ? error[row] : isCounts ? Math.sqrt(y) : 0) };
    };
    const least = LEAST_EXPOSURE * (exposure?.reduce((best, share) => (share > best ? share : best), 0) ?? 0);
    const isFaint = (row) => (exposure?.[row] ?? least) < least;
    let [first, last, faint] = [Infinity, -Infinity, 0];
    for (let row = 0; row < table.rows; row++) {
        const bin = binAt(row);
        if (bin && isFaint(row))
            faint++;
        else if (bin)
            [first, last] = [Math.min(first, bin.from), Math.max(last, bin.to)];
    }
    const axis = unit
        ? timeAxis(clock, unit, first, last)
        : { title: withUnit('Time', columns.time?.unit), shift: 0, factor: 1 };
    const place = (value) => (value + axis.shift) * axis.factor;
    function* points() {
        for (let row = 0; row < table.rows; row++) {
            const bin = isFaint(row) ? undefined : binAt(row);
            if (bin)
                yield { from: place(bin.from), to: place(bin.to), y: bin.y, error: bin.error };
        }
    }
    const notes = [
        ...(columns.rate.repeat > 1 ? [`Band 1 of ${columns.rate.repeat}`] : []),
        ...(faint > 0 ? [`Not shown: ${(0,src_text/* count */.U9)(faint, 'bin')} with almost no exposure`] : [])
    ];
    return { points, isLog: false, xTitle: axis.title, yTitle: brightnessTitle(columns.rate), notes };
}
function findColumns(table) {
    const rate = table.find(...kind/* BRIGHTNESS_COLUMNS */.Ey);
    if (!rate)
        throw new problems/* InputError */.dz(`has none of the columns of a light curve: ${kind/* BRIGHTNESS_COLUMNS */.Ey.join(', ')}.`);
    const { name } = rate;
    return {
        rate,
        time: table.find('TIME'),
        error: table.find(`${name}_ERR`, `${name}_ERROR`, `ERR_${name}`, name === 'RATE1' ? 'ERROR1' : 'ERROR', 'STAT_ERR'),
        width: table.find('TIMEDEL'),
        halfWidth: table.find('XAX_E'),
        exposure: table.find('FRACEXP')
    };
}
/** Days as MJD for a long light curve, and seconds from its start for a short one. */
function timeAxis(clock, unit, first, last) {
    const isLong = (last - first) * unit >= 2 * units/* DAY_SECONDS */.fo;
    const factor = isLong ? unit / units/* DAY_SECONDS */.fo : unit;
    const start = clock.utcAt(clock.zero + first * unit);
    if (start === undefined || clock.reference === undefined) {
        return { title: `Time from the first bin (${isLong ? 'd' : 's'})`, shift: -first, factor };
    }
    if (isLong) {
        return { title: `Time (MJD, ${clock.system})`, shift: (clock.reference * units/* DAY_SECONDS */.fo + clock.zero) / unit, factor };
    }
    // The axis starts at the whole second that its title names.
    const fraction = (start % 1000) / 1000;
    return { title: `Time since ${(0,mjd/* toSeconds */.fP)(start).replace('T', ' ')} UTC (s)`, shift: fraction / unit - first, factor };
}
function brightnessTitle({ name, unit }) {
    if (name === 'COUNTS')
        return unit?.includes('/') ? withUnit('Rate', unit) : 'Counts per bin';
    return name.includes('FLUX') ? withUnit('Flux', unit) : withUnit('Rate', unit ?? 'count/s');
}
/** A width or an error, which is 0 where the file has no usable one. */
function sizeOf(value = 0) {
    return value > 0 && value < Infinity ? value : 0;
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
/** Points with error bars. No line joins them, so a gap in the data stays a gap. */
function plot({ points, isLog, xTitle, yTitle, notes }) {
    const { total, xRange, yRange } = measure(points(), isLog);
    const ticksIn = (range) => (isLog ? logTicks(...range) : linearTicks(...range));
    const [xTicks, yTicks] = [ticksIn(xRange), ticksIn(yRange)];
    const box = { left: roomFor(yTicks), top: HEADING_HEIGHT, right: WIDTH - 40, bottom: HEIGHT - 60 };
    const scale = (domain, range) => (isLog ? d3_scale/* scaleLog */.ZE : d3_scale/* scaleLinear */.m4)(domain, range);
    const [x, y] = [scale(xRange, [box.left, box.right]).clamp(true), scale(yRange, [box.bottom, box.top]).clamp(true)];
    const marks = (ticks, place) => ticks.map(({ value, label }) => ({ at: place(value), label }));
    const [xMarks, yMarks] = [marks(xTicks, x), marks(yTicks, y)];
    const grid = [
        ...xMarks.map(({ at, label }) => (label ? segment(snap(at), box.top, snap(at), box.bottom) : '')),
        ...yMarks.map(({ at, label }) => (label ? segment(box.left, snap(at), box.right, snap(at)) : ''))
    ];
    const parts = [
        stroke(grid, '#e8e8e8'),
        total > MOST_POINTS ? envelope(points(), x, y) : errorBars(points(), x, y, total > 100 ? 3.5 : 6),
        outline(box),
        bottomAxis(box, { title: xTitle, marks: xMarks }),
        sideAxis(box, 'left', { title: yTitle, marks: yMarks })
    ];
    return { height: HEIGHT, parts, notes };
}
function measure(points, isLog) {
    let [total, left, right, low, high] = [0, Infinity, -Infinity, Infinity, -Infinity];
    for (const { from, to, y, error } of points) {
        total++;
        left = Math.min(left, from);
        right = Math.max(right, to);
        // On a log axis, a bar that goes down to nearly nothing runs off the plot, and does not stretch it.
        low = Math.min(low, isLog ? Math.max(y - error, y / 3) : y - error);
        high = Math.max(high, y + error);
    }
    if (total === 0)
        throw new problems/* InputError */.dz('has no values to draw: all are blank, flagged as bad or off the axes.');
    if (![left, right, low, high].every(value => Math.abs(value) < HUGE && (!isLog || value > TINY))) {
        throw new problems/* InputError */.dz('has values that are too large or too small to draw.');
    }
    const widen = (from, to) => isLog ? withMargin(Math.log(from), Math.log(to)).map(Math.exp) : withMargin(from, to);
    return { total, xRange: widen(left, right), yRange: widen(low, high) };
}
function withMargin(low, high) {
    const isFlat = high - low <= Math.max(TINY, Math.abs(high) * 1e-12);
    const margin = MARGIN * (isFlat ? (Math.abs(high) > TINY ? Math.abs(high) : 1) : high - low);
    return [low - margin, high + margin];
}
function errorBars(points, x, y, dotSize) {
    const bars = [];
    const dots = [];
    for (const point of points) {
        const [left, right] = [x(point.from), x(point.to)];
        const [across, up] = [snap(x((point.from + point.to) / 2)), snap(y(point.y))];
        bars.push(segment(left, up, right, up), segment(across, y(point.y - point.error), across, y(point.y + point.error)));
        dots.push(segment(across, up, across, up));
    }
    const dotStyle = { 'stroke-width': dotSize, 'stroke-linecap': 'round' };
    return stroke(bars, BLUE, { 'stroke-opacity': 0.75 }) + stroke(dots, BLUE, dotStyle);
}
/** Unlike an average, the range of each column keeps a short burst at its full height. */
function envelope(points, x, y) {
    const columns = new Map();
    for (const { from, to, y: value, error } of points) {
        const last = snap(x(to));
        const first = snap(x(from));
        // A bin over columns that are taken marks only its last, or a million overlapping bins would take minutes.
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
    const values = [...columns].map(([across, { low, high }]) => segment(across, y(low) + 1, across, y(high) - 1));
    return stroke(errors, PALE_BLUE) + stroke(values, BLUE);
}

// EXTERNAL MODULE: external "node:v8"
var external_node_v8_ = __webpack_require__(78877);
// EXTERNAL MODULE: ./node_modules/@resvg/resvg-wasm/index.mjs
var resvg_wasm = __webpack_require__(43026);
// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(73024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(76760);
// EXTERNAL MODULE: external "node:url"
var external_node_url_ = __webpack_require__(73136);
;// CONCATENATED MODULE: ./src/draw/assets.ts



/** The files that drawing needs and that are not code: each one's name in dist/assets, and its path in node_modules. */
const ASSETS = {
    'resvg.wasm': '@resvg/resvg-wasm/index_bg.wasm',
    'DejaVuSans.ttf': 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf'
};
/** One copy serves the action in dist/ and the command in dist/cli/. From source, the packages are read. */
function readAsset(name) {
    const here = (0,external_node_path_.dirname)((0,external_node_url_.fileURLToPath)(import.meta.url));
    const places = [`assets/${name}`, `../assets/${name}`, `../../node_modules/${ASSETS[name]}`];
    const path = places.map(place => (0,external_node_path_.join)(here, place)).find(candidate => (0,external_node_fs_.existsSync)(candidate));
    if (!path)
        throw new Error(`dist/assets/${name} is missing from this installation.`);
    return (0,external_node_fs_.readFileSync)(path);
}

;// CONCATENATED MODULE: ./src/draw/renderer.ts




let loading;
/** Turns SVG into PNG. All of that happens in WebAssembly with one font, so every machine gives the same bytes. */
class Renderer {
    options = {
        background: 'white',
        font: { fontBuffers: [readAsset('DejaVuSans.ttf')] }
    };
    static load() {
        if (loading)
            return loading;
        // By default V8 starts to optimise the renderer during the first picture, and the process cannot end until it has.
        // That takes longer than the picture. With this budget it waits until many pictures make it pay.
        (0,external_node_v8_.setFlagsFromString)('--wasm-tiering-budget=1000000000');
        loading = (0,resvg_wasm/* initWasm */.z)(readAsset('resvg.wasm')).then(() => new Renderer());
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

;// CONCATENATED MODULE: ./src/draw/response.ts





/** The energies of a spectrum's channels in keV, if the responses leave no doubt about them. */
async function findEnergies(spectrum, channels, responses) {
    const header = (0,fits_hdu/* headerOf */.rR)(spectrum.hdu, spectrum.hdus);
    const tables = [spectrum, ...responses].flatMap(file => file.hdus.map(hdu => ({ ...file, hdu })).filter(source => suits(source, header, channels.length)));
    const named = tables.filter(({ content }) => baseName(content.label) === baseName(header.text('RESPFILE') ?? ''));
    let found;
    for (const source of named.length > 0 ? named : tables) {
        const bounds = await readBounds(source, channels);
        if (found && bounds && !isSame(found, bounds))
            return undefined;
        found ??= bounds;
    }
    return found;
}
/** Whether an HDU is a table of energy bounds for the same detector and number of channels. */
function suits({ hdu, hdus }, spectrum, channels) {
    const own = (0,fits_hdu/* headerOf */.rR)(hdu);
    const isBounds = [own.word('EXTNAME'), own.word('HDUCLAS2')].includes('EBOUNDS');
    if (!isBounds || !['E_MIN', 'E_MAX'].every(name => (0,kind/* columnNames */.lo)(own).includes(name)))
        return false;
    const header = (0,fits_hdu/* headerOf */.rR)(hdu, hdus);
    const agrees = (key) => !header.word(key) || [header.word(key), ''].includes(spectrum.word(key));
    const rows = own.number('NAXIS2') ?? 0;
    return ['TELESCOP', 'INSTRUME', 'DETNAM'].every(agrees) && [channels, spectrum.number('DETCHANS')].includes(rows);
}
/** A response that cannot be read is passed over, because the spectrum can still be drawn against channel. */
async function readBounds(source, channels) {
    try {
        const table = new Table(source);
        const [low, high] = [table.find('E_MIN'), table.find('E_MAX')];
        const kev = (0,units/* kevIn */.ed)(low?.unit);
        if (!low || !high || !kev)
            return undefined;
        const { from, to, numbers } = await table.read({ from: low, to: high, numbers: table.find('CHANNEL') });
        // Tables of one length match row by row, since one may count its channels from 0 and the other from 1.
        const rowOf = (channel, row) => table.rows === channels.length ? row : channel - (numbers?.[0] ?? NaN);
        const pick = (values) => channels.map((channel, row) => (values[rowOf(channel, row)] ?? NaN) * kev);
        return { from: pick(from), to: pick(to) };
    }
    catch (error) {
        if (error instanceof problems/* InputError */.dz)
            return undefined;
        throw error;
    }
}
function isSame(one, other) {
    return one.from.every((from, row) => Object.is(from, other.from[row]) && Object.is(one.to[row], other.to[row]));
}
/** RESPFILE may name a folder, and may differ from the file in its .gz. */
function baseName(path) {
    return path.replace(/^.*[/\\]/s, '').replace(/\.gz$/, '');
}

;// CONCATENATED MODULE: ./src/draw/spectrum.ts





/** The GROUPING of a channel that belongs to the same bin as the one before it. */
const CONTINUES = -1;
/** Reads an OGIP spectrum of type I, which has a row for each channel. */
async function readSpectrum(source, responses) {
    const table = new Table(source);
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu, source.hdus);
    const [channelColumn, valueColumn] = [table.find('CHANNEL'), table.find('RATE', 'COUNTS')];
    if (valueColumn && valueColumn.repeat > 1) {
        throw new problems/* InputError */.dz('holds a spectrum in each row (OGIP type II), and only files of one spectrum are drawn.');
    }
    if (!channelColumn || !valueColumn) {
        throw new problems/* InputError */.dz('lacks the columns CHANNEL and RATE or COUNTS of a spectrum.');
    }
    const { channel, value, error, quality, grouping } = await table.read({
        channel: channelColumn,
        value: valueColumn,
        error: table.find('STAT_ERR'),
        quality: table.find('QUALITY'),
        grouping: table.find('GROUPING')
    });
    const energies = await findEnergies(source, channel, responses);
    const bounds = energies ?? { from: channel.map(number => number - 0.5), to: channel.map(number => number + 0.5) };
    const isRate = valueColumn.name === 'RATE';
    const exposure = Math.max(0, header.number('EXPOSURE') ?? 0);
    const seconds = isRate ? 1 : exposure || 1;
    // Without a column of errors, they are Poisson's, and a rate gives its counts only with an exposure.
    const poisson = isRate ? exposure && 1 / exposure : 1;
    const qualityOfAll = header.number('QUALITY') ?? 0;
    const isGood = (row) => (quality?.[row] ?? qualityOfAll) === 0;
    /** Adds up the good channels of each group. */
    function* bins() {
        let [from, to, width, sum, variance] = [Infinity, -Infinity, 0, 0, 0];
        for (let row = 0; row < table.rows; row++) {
            const [start, end, amount] = [bounds.from[row], bounds.to[row], value[row]];
            if (isGood(row) && Number.isFinite(start + end + amount)) {
                from = Math.min(from, start, end);
                to = Math.max(to, start, end);
                width += Math.abs(end - start);
                sum += amount;
                variance += error ? error[row] ** 2 || 0 : Math.max(0, amount) * poisson;
            }
            if (grouping?.[row + 1] === CONTINUES)
                continue;
            if (width > 0)
                yield { from, to, y: sum / width / seconds, error: Math.sqrt(variance) / width / seconds };
            [from, to, width, sum, variance] = [Infinity, -Infinity, 0, 0, 0];
        }
    }
    let hidden = 0;
    for (const bin of bins())
        if (!fitsLogAxes(bin))
            hidden++;
    function* points() {
        // A bin that starts at zero is drawn from its middle on.
        for (const bin of bins())
            if (fitsLogAxes(bin))
                yield bin.from > 0 ? bin : { ...bin, from: (bin.from + bin.to) / 2 };
    }
    const flagged = channel.reduce((total, _, row) => (isGood(row) ? total : total + 1), 0);
    const omitted = [
        ...(flagged > 0 ? [`${(0,src_text/* count */.U9)(flagged, 'channel')} flagged as bad`] : []),
        ...(hidden > 0 ? [`${(0,src_text/* count */.U9)(hidden, 'bin')} at or below zero`] : [])
    ];
    const per = energies ? 'keV' : 'channel';
    const unit = isRate ? (valueColumn.unit ?? 'count/s') : 'count/s';
    return {
        points,
        isLog: true,
        xTitle: energies ? 'Energy (keV)' : 'Channel',
        yTitle: isRate || exposure ? `Rate (${unit}/${per})` : `Counts per ${per}`,
        notes: omitted.length > 0 ? [`Not shown: ${omitted.join(' and ')}`] : []
    };
}
function fitsLogAxes({ from, to, y }) {
    return y > 0 && from + to > 0;
}

;// CONCATENATED MODULE: ./src/draw/index.ts
// This folder loads a renderer and a font, so import it only when there is something to draw.










/** Drawing keeps the one thread busy, so more at once would only take more memory. */
const oneAtATime = (0,p_limit/* default */.A)(1);
/** Draws an HDU as a PNG. An InputError says why that cannot be done, and reads on from the file's name. */
function draw(source, { title, responses }) {
    return oneAtATime(async () => {
        const figure = await figureOf(source, responses);
        return toPng(await Renderer.load(), figure, title);
    });
}
async function figureOf(source, responses) {
    const header = (0,fits_hdu/* headerOf */.rR)(source.hdu);
    const place = `in HDU ${source.hdu.index}`;
    if (header.isTrue('ZIMAGE')) {
        throw new problems/* InputError */.dz(`has a tile-compressed image ${place}, which cannot be drawn. Unpack it with funpack.`);
    }
    switch ((0,kind/* kindOf */.I)(header)) {
        case 'image':
            return drawImage(source);
        case 'lightcurve':
            return plot(await readLightCurve(source));
        case 'spectrum':
            return plot(await readSpectrum(source, responses));
        case 'events':
            throw new problems/* InputError */.dz(`has an event list ${place}, which cannot be drawn. Bin it into an image or a light curve.`);
        case 'response':
            throw new problems/* InputError */.dz(`has a response ${place}, which is not drawn by itself. It belongs under its spectrum's fits_file_path.`);
        case undefined:
            throw new problems/* InputError */.dz(`has no image, light curve or spectrum ${place}.`);
    }
}


/***/ })

};
