// `toFetch(routes, { sync: true })`, which routecase.mjs chooses by this name.
export { url } from "./routecase.mjs";
