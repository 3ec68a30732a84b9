/** What changes or is lost between a JMVA file and a model. */
import { counted, quote } from '../phrases';
import type { FindingDefinitions } from './definition';

export interface OfClass {
  jobClass: string;
}

export interface AtStation {
  station: string;
}

const SAVE_AS_JSON = 'Save the model as JSON to keep it whole.';

export const JMVA_FINDINGS = {
  'jmva-idle-parts': {
    severity: 'info',
    word: ({ names }: { names: string[] }) => ({
      brief: 'Left out what has no work',
      message: `Left out, having no work: ${names.map(quote).join(', ')}.`,
      remedy: 'If one should count, give it jobs, visits and a service time.',
    }),
  },
  'jmva-what-if': {
    severity: 'info',
    word: () => ({
      brief: 'The what-if analysis is passed over',
      message: "The file's what-if analysis is passed over; this is the model that it starts from.",
      remedy: 'Vary the load with --users or --curve.',
    }),
  },
  'jmva-reference-visits': {
    severity: 'info',
    word: ({ jobClass, visits }: OfClass & { visits: number }) => ({
      brief: 'The reference station is not visited once',
      message: `An interaction of ${quote(jobClass)} is the visits as given, which include ${visits} to its reference station.`,
      remedy: "To count cycles of the reference station, divide the class's visits by that number.",
    }),
  },
  'jmva-delays-as-response': {
    severity: 'info',
    word: ({ jobClass }: OfClass) => ({
      brief: 'Delays count as response',
      message: `${quote(jobClass)} has no delay as its reference station, so its delays count as response, not thinking.`,
      remedy: 'If a delay is the users, make it the reference station.',
    }),
  },
  'jmva-delay-as-thinking': {
    severity: 'info',
    word: ({ jobClass, station }: OfClass & AtStation) => ({
      brief: `${quote(station)} is taken as thinking`,
      message: `The time of ${quote(jobClass)} at ${quote(station)} is taken as thinking, and is not in its response.`,
      remedy: 'If it is not the users, choose another reference station.',
    }),
  },
  'jmva-times-as-visits': {
    severity: 'info',
    word: ({ jobClass, station }: OfClass & AtStation) => ({
      brief: 'A service time is shown as visits',
      message: `The different service time of ${quote(jobClass)} at ${quote(station)} is shown as different visits.`,
      remedy: 'Compare demands, which are unchanged.',
    }),
  },
  'jmva-servers-ignored': {
    severity: 'info',
    word: ({ station }: AtStation) => ({
      brief: `The servers of ${quote(station)} are ignored`,
      message: `The service times of ${quote(station)} are taken as those of the whole station, so its servers are ignored.`,
      remedy: "If they are one server's, divide each by the servers then busy.",
    }),
  },
  'jmva-whole-users': {
    severity: 'info',
    word({ users, population, jobClass }: Partial<OfClass> & { users: number; population: number }) {
      const whose = jobClass === undefined ? '' : ` of ${quote(jobClass)}`;
      return {
        brief: 'Users are rounded',
        message: `JMVA counts whole users, so the ${Number(users.toPrecision(6))} users${whose} became ${population}.`,
        remedy: SAVE_AS_JSON,
      };
    },
  },
  'jmva-times-hidden': {
    severity: 'info',
    word: ({ jobs }: { jobs: number }) => ({
      brief: 'JMVA will not see every service time',
      message: `JMVA itself will see service times for up to ${counted(jobs, 'job')} at a station; Kneepoint reads them all.`,
      remedy: 'Before adding users in JMVA, lengthen its lists of service times.',
    }),
  },
  'jmva-variability-lost': {
    severity: 'info',
    word({ stations, hasVariedArrivals }: { stations: string[]; hasVariedArrivals: boolean }) {
      const varied = stations.map(quote);
      if (hasVariedArrivals) varied.push('the arrivals');
      return {
        brief: 'Variability is lost',
        message: `JMVA has only exponential times, so the variability of ${varied.join(', ')} is lost, and waits will differ.`,
        remedy: SAVE_AS_JSON,
      };
    },
  },
} satisfies FindingDefinitions;
