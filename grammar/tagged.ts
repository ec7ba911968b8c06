/** One type for each entry of a table, with the entry's name as its `kind`. */
export type Tagged<Table> = {
  [Kind in keyof Table]: { readonly kind: Kind } & Readonly<Table[Kind]>;
}[keyof Table];
