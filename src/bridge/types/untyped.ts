/** A Java class or object whose members nobody has declared, so that any call compiles. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- no other type lets a spec do without declarations
export type Untyped = any;
