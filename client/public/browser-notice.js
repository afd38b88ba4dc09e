// Says why, where a browser is too old or the page has not started. It is ES5, and is not bundled,
// so that it runs where nothing else does.

addEventListener('load', function () {
  var chrome = /Chrome\/(\d+)/.exec(navigator.userAgent)
  // An error's cause came with Safari 15, and every browser on iOS is Safari inside.
  var old = !new Error('', { cause: true }).cause || (chrome && Number(chrome[1]) < 100)
  var started = document.documentElement.hasAttribute('data-started')
  if (started && !old) return

  var needs = 'It needs Safari 15 (iOS 15), Chrome 100, or another browser as recent.'
  var notice = document.createElement('p')
  notice.className = 'callout warn'
  notice.setAttribute('role', 'alert')
  if (started) notice.textContent = 'Parts of Cohort may fail in a browser this old. ' + needs
  else if (old) notice.textContent = 'This browser is too old for Cohort. ' + needs
  else notice.textContent = 'Cohort could not start. Check the network, and reload. ' + needs
  document.body.insertBefore(notice, document.body.firstChild)

  // A change of network, as on joining the Wi-Fi, aborts the page's requests. One reload mends that.
  var visit = !old && performance.getEntriesByType('navigation')[0]
  if (visit && 'type' in visit && visit.type !== 'reload') reloadOnceServed()

  function reloadOnceServed() {
    var request = new XMLHttpRequest()
    request.onload = function () {
      location.reload()
    }
    request.onerror = function () {
      setTimeout(reloadOnceServed, 2000)
    }
    request.open('HEAD', location.pathname)
    request.send()
  }
})
