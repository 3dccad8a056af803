// The paths in a repository that do not hold the user's results. `init` and the search for other manifests skip them.

/**
 * Files that belong to tools rather than to the user. On a disk without extended attributes, macOS stores a file's
 * attributes in a second file whose name starts with `._`.
 */
export const TOOL_FILES = /(^|\/)((\.git|\.ipynb_checkpoints|node_modules|site-packages)\/|\._)/
export const IN_HIDDEN_FOLDER = /(^|\/)\.[^/]*\//
export const FOR_TESTS = /(^|\/)(tests?|test[-_]?data)\/|(^|\/)test(_[^/]*)?\.ipynb$|_test\.ipynb$/i
