import * as v from 'valibot'
import { Label } from './basics'
import { DnsName, DnsRecords, DnsStatus } from './dns'

/** What the server's DNS gateway asks of a tab. */
export const GatewayQuestion = v.object({ topic: v.literal('dns'), name: DnsName, type: Label })
export type GatewayQuestion = v.InferOutput<typeof GatewayQuestion>

export const GatewayAnswer = v.object({ status: DnsStatus, records: DnsRecords })
export type GatewayAnswer = v.InferOutput<typeof GatewayAnswer>
