// The prebuilt bundle needs no Node polyfills, but ships no types of its own.
declare module 'simple-peer/simplepeer.min.js' {
  import SimplePeer from 'simple-peer'
  export default SimplePeer
}
