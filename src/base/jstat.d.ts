declare module "jstat" {
  const jstat: {
    normal: {
      cdf(x: number, mean: number, deviation: number): number;
      inv(p: number, mean: number, deviation: number): number;
    };
    beta: { inv(p: number, alpha: number, beta: number): number };
    studentt: { inv(p: number, degreesOfFreedom: number): number };
  };
  export default jstat;
}
