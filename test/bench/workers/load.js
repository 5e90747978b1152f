// The load generator, in a process of its own.
import autocannon from 'autocannon'

let stamp = 0

/** Each POST carries a new stamp: a state that is the same would not be written at all. */
function posting(template) {
  const setupRequest = (request) => ({ ...request, body: template.replace('"STAMP"', String(++stamp)) })
  return { requests: [{ method: 'POST', headers: { 'Content-Type': 'application/json' }, setupRequest }] }
}

process.on('message', async ({ url, connections, seconds, template }) => {
  const firstStamp = stamp + 1
  const result = await autocannon({ url, connections, duration: seconds, ...(template && posting(template)) })
  process.send({
    answers: result['2xx'],
    failures: result.non2xx + result.errors,
    bytes: result.throughput.total,
    seconds: result.duration,
    firstStamp,
  })
})
