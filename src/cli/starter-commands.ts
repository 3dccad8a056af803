export { executionCommands, installCommand, type Starter } from '../init/commands.js'
