export { type CompileOptions, compile as default } from "./compile/plugin.js";
