// When Blazor cannot resume a page, as after a server restart, load it afresh as soon as the server answers.
document.getElementById('components-reconnect-modal').addEventListener('components-reconnect-state-changed', async event => {
  while (['failed', 'rejected', 'resume-failed'].includes(event.detail.state)) {
    if (await fetch('healthz').catch(() => null).then(response => response?.ok)) {
      return location.reload();
    }

    await new Promise(resolve => setTimeout(resolve, 3000));
  }
});
