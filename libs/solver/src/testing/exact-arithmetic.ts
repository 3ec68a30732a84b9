/** Plain convolution in 80-digit decimals, where nothing can overflow and no cancellation can reach the ninth digit. */
import Decimal from 'decimal.js';

const Big = Decimal.clone({ precision: 80 });

function weightsOf(demandAt, users) {
  const weights = [new Big(1)];
  for (let jobs = 1; jobs <= users; jobs++) weights.push(weights.at(-1).times(demandAt(jobs)));
  return weights;
}

const dot = (left, right, total) =>
  Big.sum(...left.slice(0, total + 1).map((value, jobs) => value.times(right[total - jobs])));
const convolve = (left, right) => left.map((_, total) => dot(left, right, total));

export function solveInDecimals({ users, thinkTime, stations }) {
  const thinking = weightsOf((jobs) => new Big(thinkTime).div(jobs), users);
  const weights = stations.map(({ visits, serviceTime, servers }) =>
    weightsOf((jobs) => new Big(visits).times(serviceTime).div(Math.min(jobs, servers)), users),
  );
  const others = weights.map((own) => weights.filter((each) => each !== own).reduce(convolve, thinking));
  const [before, constant] = [users - 1, users].map((total) => dot(weights[0], others[0], total));
  return {
    throughput: before.div(constant).toNumber(),
    responseTime: constant.times(users).div(before).minus(thinkTime).toNumber(),
    queueLengths: weights.map((own, index) =>
      dot(
        own.map((weight, jobs) => weight.times(jobs)),
        others[index],
        users,
      )
        .div(constant)
        .toNumber(),
    ),
  };
}
