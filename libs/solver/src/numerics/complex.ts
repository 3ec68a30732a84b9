export type Complex = readonly [real: number, imaginary: number];

export const ONE: Complex = [1, 0];

export function add(left: Complex, right: Complex): Complex {
  return [left[0] + right[0], left[1] + right[1]];
}

export function scale(value: Complex, factor: number): Complex {
  return [value[0] * factor, value[1] * factor];
}

export function multiply(left: Complex, right: Complex): Complex {
  return [left[0] * right[0] - left[1] * right[1], left[0] * right[1] + left[1] * right[0]];
}

export function divide(left: Complex, right: Complex): Complex {
  return scale(multiply(left, [right[0], -right[1]]), 1 / (right[0] ** 2 + right[1] ** 2));
}

export function exponential([real, imaginary]: Complex): Complex {
  return scale([Math.cos(imaginary), Math.sin(imaginary)], Math.exp(real));
}

/** log(1 + value), which keeps its digits for a small value. */
export function logOnePlus([real, imaginary]: Complex): Complex {
  return [Math.log1p(real * (2 + real) + imaginary ** 2) / 2, Math.atan2(imaginary, 1 + real)];
}
