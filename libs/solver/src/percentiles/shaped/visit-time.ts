/** The distribution of one visit's time at a station, from the shape of its service and the mean of its wait. */
import type { Servers } from '@kneepoint/model';
import { varianceFromQueue, type Wait } from '../waits';
import { geometricSumOf, inSequence, steadySumOf, timeOf, type RandomTime } from './random-time';
import { gammaShape, remainderShape, type MeasuredShape, type Shape } from './shape';

/** A part of a wait with less than this share of it is left out. */
const NEGLIGIBLE = 1e-3;

/** A station as one class meets it. Times are in seconds a visit. */
export interface Stop {
  visits: number;
  /** Of an interaction's number of visits. */
  visitVariance: number;
  serviceTime: number;
  serviceShape: MeasuredShape;
  /** With the wait. */
  visitTime: number;
  /** The rest is of all the classes there together. */
  overall: {
    serviceTime: number;
    serviceShape: MeasuredShape;
    servers: Servers;
    isShared: boolean;
    utilization: number;
    queueLength: number;
  };
}

export function visitTimeAt(stop: Stop, wait: Wait): RandomTime {
  const { serviceTime, serviceShape, visitTime, overall } = stop;
  const service = timeOf(serviceShape, serviceTime);
  if (wait.mean === 0 || overall.servers === 'infinite') return service;
  if (overall.isShared) return timeOf(sharedShape(stop, wait, overall.servers), visitTime);
  return inSequence([service, waitInTurn(wait, overall.serviceShape, overall.serviceTime / overall.servers)]);
}

/**
 * In an open queue, a wait is a geometric number of remainders of a service (Pollaczek and Khinchin). In a full closed
 * one it is one remainder and a steady number of whole services. Between the two, it is some of each, and the
 * remainders come in several runs: the relative variance of the number ahead is then the queue's `openness`.
 * `interval` is the time between completions while every server is busy.
 */
function waitInTurn(wait: Wait, shape: MeasuredShape, interval: number): RandomTime {
  const { mean, chance, openness } = wait;
  const length = mean / chance;
  const remainder = timeOf(remainderShape(shape), Math.min(length, (interval * (1 + shape.variability)) / 2));
  const behind = length - remainder.mean;
  const varying = behind * openness ** 0.25;
  const parts = [remainder];
  if (varying > NEGLIGIBLE * length) {
    const runs = 1 / Math.sqrt(openness);
    const inRun = varying / runs / remainder.mean;
    parts.push(steadySumOf(geometricSumOf(remainder, inRun / (1 + inRun), 1 + inRun), runs));
  }
  if (behind - varying > NEGLIGIBLE * length)
    parts.push(steadySumOf(timeOf(shape, interval), (behind - varying) / interval));
  return geometricSumOf(inSequence(parts), chance, 1);
}

/**
 * Under sharing, every service is stretched alike on average. A short one meets only the company that it found, and a
 * long one the average; the variance between is Coffman, Muntz and Trotter's for M/M/1.
 */
function sharedShape(
  { serviceShape, serviceTime, visitTime, overall }: Stop,
  wait: Wait,
  servers: number,
): MeasuredShape {
  const slowdown = wait.mean / visitTime;
  const fromQueue = varianceFromQueue(wait, visitTime);
  const remainder = (overall.serviceTime * (1 + overall.serviceShape.variability)) / 2;
  const arrivalRate = (wait.chance * servers) / overall.serviceTime;
  const shape: Shape = { values: [], chances: [] };
  let secondMoment = 0;
  const add = (value: number, chance: number): void => {
    shape.values.push(value);
    shape.chances.push(chance);
    secondMoment += chance * value * value;
  };
  serviceShape.values.forEach((value, index) => {
    const chance = serviceShape.chances[index]!;
    const service = value * serviceTime;
    const span = Math.max(1e-3, ((1 - slowdown) * service * Math.sqrt(servers)) / remainder);
    const variance = (fromQueue * 2 * (span + Math.expm1(-span))) / span ** 2;
    const slowed = 1 - (1 - wait.chance) * Math.exp(-arrivalRate * service);
    const company = gammaShape(Math.min(2, Math.max(0, slowed * (1 + variance / slowdown ** 2) - 1)), 1);
    add(value * (1 - slowdown), chance * (1 - slowed));
    company.values.forEach((amount, level) =>
      add(value * (1 - slowdown + (amount * slowdown) / slowed), chance * slowed * company.chances[level]!),
    );
  });
  return { values: shape.values, chances: shape.chances, variability: Math.max(0, secondMoment - 1) };
}
