// Only the DOM's declarations name these. Taken from the classes, they exist in a project for Node alone too.
export type HeadersInit = NonNullable<ConstructorParameters<typeof Headers>[0]>;
export type BodyInit = NonNullable<ConstructorParameters<typeof Response>[0]>;
