import { setFlagsFromString } from 'node:v8'
import { initWasm, Resvg, type ResvgRenderOptions } from '@resvg/resvg-wasm'
import { readAsset } from './assets.js'
import { document, text } from './svg.js'

let loading: Promise<Renderer> | undefined

/** Converts SVG to PNG. It renders in WebAssembly with one bundled font, so every machine produces the same bytes. */
export class Renderer {
  private readonly options: ResvgRenderOptions = {
    background: 'white',
    font: { fontBuffers: [readAsset('DejaVuSans.ttf')] }
  }

  static load(): Promise<Renderer> {
    if (loading) return loading
    // By default V8 starts to optimise the renderer during the first picture, and the process cannot exit until V8 has
    // finished, which takes longer than the picture itself. This flag delays the optimisation until there are enough
    // pictures to benefit from it.
    setFlagsFromString('--wasm-tiering-budget=1000000000')
    loading = initWasm(readAsset('resvg.wasm')).then(() => new Renderer())
    return loading
  }

  png(svg: string): Buffer {
    return this.withParsed(svg, parsed => {
      const image = parsed.render()
      try {
        return Buffer.from(image.asPng())
      } finally {
        image.free()
      }
    })
  }

  /** The width of a line of text, in pixels. */
  widthOf(line: string, size: number): number {
    return this.withParsed(document(1, 1, [text(line, 0, 0, { size })]), parsed => {
      const box = parsed.getBBox()
      const width = box?.width ?? 0
      box?.free()
      return width
    })
  }

  /** WebAssembly's memory is not garbage-collected, so objects created in it must be freed explicitly. */
  private withParsed<T>(svg: string, use: (parsed: InstanceType<typeof Resvg>) => T): T {
    const parsed = new Resvg(svg, this.options)
    try {
      return use(parsed)
    } finally {
      parsed.free()
    }
  }
}
