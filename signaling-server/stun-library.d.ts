// The package ships no types. These are the parts that Cohort uses.
declare module '@msimerson/stun' {
  interface StunMessage {
    type: number
    transactionId: Buffer
    addXorAddress(address: string, port: number): void
    getXorAddress(): { address: string; port: number }
    toBuffer(): Buffer
  }
  const stun: {
    constants: { STUN_BINDING_REQUEST: number; STUN_BINDING_RESPONSE: number }
    createMessage(type: number, transactionId?: Buffer): StunMessage
    decode(packet: Buffer): StunMessage
  }
  export default stun
}
