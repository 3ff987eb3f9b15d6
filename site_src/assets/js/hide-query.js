// The theme takes any ?q= in the address for its own search box. The lookup and the calculator need that name,
// so this puts the query aside while the theme starts. It is a classic script, to run before the theme's.
// `givenQuery` in dom.js brings the query back.

history.replaceState({ address: location.href }, "", location.pathname);
