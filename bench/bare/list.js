// The least that lists the same clients: no styles, no session check, and nothing to click.
const clients = await (await fetch("/api/v3/authorization/oauth2/clients")).json();
for (const client of clients.slice(0, 50)) {
  const row = document.querySelector("tbody").insertRow();
  const { clientName, clientId, scopes, clientAuthenticationMethods, createdAt } = client;
  const lifetime = client.tokenSettings.accessToken.ttlSeconds;
  for (const value of [
    clientName,
    clientId,
    scopes,
    clientAuthenticationMethods,
    lifetime,
    createdAt,
  ]) {
    row.insertCell().textContent = value;
  }
}
