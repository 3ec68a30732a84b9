/**
 * A JMVA file, an element a line. `classes` gives each name its attributes, and a station is its tag, its attributes,
 * and for each class its visits and service times.
 */
export function jmva(classes, stations, reference) {
  const names = Object.keys(classes);
  const entries = (tag, values) =>
    values.map((value, index) => `<${tag} customerclass="${names[index]}">${value}</${tag}>`);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<model><parameters><classes number="${names.length}">`,
    ...names.map((name) => `<${/rate/.test(classes[name]) ? 'open' : 'closed'}class name="${name}" ${classes[name]}/>`),
    `</classes><stations number="${stations.length}">`,
    ...stations.map(([tag, attributes, ...uses]) => {
      const times = entries(
        tag === 'ldstation' ? 'servicetimes' : 'servicetime',
        uses.map(([, time]) => time),
      );
      const visits = entries(
        'visit',
        uses.map(([count]) => count),
      );
      return `<${tag} ${attributes}><servicetimes>${times.join('')}</servicetimes><visits>${visits.join('')}</visits></${tag}>`;
    }),
    '</stations>',
    reference
      ? `<ReferenceStation>${names.map((name) => `<Class name="${name}" refStation="${reference}"/>`).join('')}</ReferenceStation>`
      : '',
    '</parameters></model>',
  ].join('\n');
}
