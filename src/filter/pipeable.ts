export { Filter } from "./filter.js";
