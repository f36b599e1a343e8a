export { type CompileOptions, compile as default } from "./tools/compile/plugin.js";
