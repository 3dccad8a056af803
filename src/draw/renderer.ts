import { setFlagsFromString } from 'node:v8'
import { initWasm, Resvg, type ResvgRenderOptions } from '@resvg/resvg-wasm'
import { readAsset } from './assets.js'
import { document, text } from './svg.js'

let loading: Promise<Renderer> | undefined

/** Turns SVG into PNG. All of that happens in WebAssembly with one font, so every machine gives the same bytes. */
export class Renderer {
  private readonly options: ResvgRenderOptions = {
    background: 'white',
    font: { fontBuffers: [readAsset('DejaVuSans.ttf')] }
  }

  static load(): Promise<Renderer> {
    if (loading) return loading
    // By default V8 starts to optimise the renderer during the first picture, and the process cannot exit until it has.
    // That takes longer than the picture itself. This flag puts it off until there are enough pictures to gain from it.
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

  /** WebAssembly's memory is not collected as garbage, so what is made in it must be freed. */
  private withParsed<T>(svg: string, use: (parsed: InstanceType<typeof Resvg>) => T): T {
    const parsed = new Resvg(svg, this.options)
    try {
      return use(parsed)
    } finally {
      parsed.free()
    }
  }
}
