const pending = []

export function defer(cleanUp) {
  pending.push(cleanUp)
}

export async function cleanUp() {
  for (const step of pending.splice(0).reverse()) await step()
}
