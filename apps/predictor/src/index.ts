export { runPredictor, type PredictorOptions } from './predictor';
