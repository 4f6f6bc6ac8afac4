# A parity bit for each row and each column of a square of bits.
name: product_4x4
code: product
rows: 4
columns: 4
