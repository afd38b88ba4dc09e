<span class="logo">
  <svg viewBox="0 0 32 32" aria-hidden="true">
    <path d="M16 7 6 24h20z" fill="none" stroke="#8890a8" stroke-width="2.5" />
    <circle cx="16" cy="7" r="6" fill="#5b5bd6" />
    <circle cx="6" cy="24" r="6" fill="#12a594" />
    <circle cx="26" cy="24" r="6" fill="#f0742e" />
  </svg>
  <span class="word">Cohort</span>
</span>

<style>
  .logo {
    display: inline-flex;
    align-items: center;
    gap: 0.4em;
    font-size: 1.2em;
    font-weight: 750;
    letter-spacing: -0.03em;
  }
  svg {
    width: 1.3em;
  }
</style>
