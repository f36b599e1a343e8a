import { z } from "zod";

export const Car = z.object({ brand: z.string(), year: z.int() });
