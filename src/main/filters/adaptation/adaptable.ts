import type { ReceiverBiases } from '../models/receiverBiases';
import type { Motion } from '../parts';

/** What an diagnostics rule may work on. */
export interface Adaptable {
  motion: Motion;
  biases: ReceiverBiases;
  epochs: number;
}
