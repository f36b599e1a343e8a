/**
 * A type that a value carries for the typed client alone. Any phantom can be assigned to any other, so
 * carrying one never keeps a program from compiling. Declaration files name it.
 * @example type Written = Phantom<readonly ["cars"]>;
 */
export type Phantom<T> = { readonly carries: T } | object;

export type Carried<P> = P extends { readonly carries: infer T } ? T : never;
