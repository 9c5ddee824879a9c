export { recordAt, relativisticBiasM } from './gps';
