// Gives tsc the types of the npm package that the files here are copied from, by `npm run vendor`.
import uPlot from "uplot";
export default uPlot;
