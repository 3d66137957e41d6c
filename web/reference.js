// Starts Swagger UI at /docs/. An answer can be megabytes, which would freeze the tab if it were shown whole.

const MAX_SHOWN = 200_000;

/** @param {unknown} text */
const shortened = (text) =>
  typeof text === "string" && text.length > MAX_SHOWN
    ? `This is only the start of a long answer. Download has all of it.\n\n${text.slice(0, MAX_SHOWN)}`
    : text;

/** @type {(Original: unknown, system: any) => (props: {children: unknown}) => unknown} */
const showingTheStart =
  (Original, { React }) =>
  (props) =>
    React.createElement(Original, props, shortened(props.children));

/** @type {any} */ (window).SwaggerUIBundle({
  dom_id: "#swagger-ui",
  // Relative, so that the service also works under a prefix.
  url: "../openapi.json",
  deepLinking: true,
  validatorUrl: "none",
  syntaxHighlight: { activated: false },
  plugins: [{ wrapComponents: { SyntaxHighlighter: showingTheStart } }],
});
