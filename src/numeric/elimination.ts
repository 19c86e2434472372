/**
 * Solves a small square system of any symmetry by Gaussian elimination with row pivoting. The solution of a singular
 * one is not finite.
 */
export function eliminate(matrix: number[][], right: number[] = []): { solution: number[]; determinant: number } {
  const n = matrix.length;
  const rows = matrix.map((row, i) => [...row, right[i] ?? 0]);
  let determinant = 1;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    const pivot = rows[best];
    rows[best] = rows[k];
    rows[k] = pivot;
    determinant *= best === k ? pivot[k] : -pivot[k];
    for (let i = k + 1; i < n; i++) {
      const row = rows[i];
      if (row[k] === 0) continue;
      const ratio = row[k] / pivot[k];
      for (let j = k + 1; j <= n; j++) row[j] -= ratio * pivot[j];
    }
  }
  const solution = rows.map((row) => row[n]);
  for (let k = n - 1; k >= 0; k--) {
    for (let j = k + 1; j < n; j++) solution[k] -= rows[k][j] * solution[j];
    solution[k] /= rows[k][k];
  }
  return { solution, determinant };
}
