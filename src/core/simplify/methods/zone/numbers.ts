// AssemblyScript's names for a whole number of 32 bits and for a double.
export type i32 = number;
export type f64 = number;
