import { serve } from "../../../dist/node.js";

const { default: routes } = await import(process.argv[3]);

export const url = (await serve(routes, { port: 0 })).url;
