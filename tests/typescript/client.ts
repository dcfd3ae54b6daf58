// Drives the contacts service, at the URL in the first argument, through types generated from its
// OpenAPI document. The service's own tests generate them, compile this, and run it.

import assert from "node:assert/strict";

import createClient from "openapi-fetch";

import type { components, paths } from "./generated/api.js";

type Schemas = components["schemas"];

const client = createClient<paths>({ baseUrl: process.argv[2] });

const created = await client.POST("/contacts", {
  body: { last_name: "Byron", email: "ada@example.com", age: 36 },
});
assert(created.data);
const contact: Schemas["Contact"] = created.data;
const params = { path: { id: contact.id } };

// `undefined` leaves a column. Under `exactOptionalPropertyTypes` it takes a cast to say so.
const leave = { age: 37, email: undefined } as unknown as Schemas["ContactPatch"];
const left = await client.PATCH("/contacts/{id}", { params, body: leave });
assert.deepEqual(left.data, { ...contact, age: 37 });

// `null` clears it.
const cleared = await client.PATCH("/contacts/{id}", { params, body: { email: null } });
assert.deepEqual(cleared.data, { ...contact, age: 37, email: null });

const refused = await client.PATCH("/contacts/{id}", {
  params,
  // @ts-expect-error: a last name cannot be null.
  body: { last_name: null, age: 151 },
});
assert.equal(refused.response.status, 422);
assert(refused.error);
const errors: Record<string, string> = refused.error.errors;
assert.deepEqual(Object.keys(errors), ["age", "last_name"]);
// @ts-expect-error: the problem has a type, which has no such member.
assert.equal(refused.error.message, undefined);

const header = { "If-Match": String(created.response.headers.get("ETag")) };
const stale = await client.PATCH("/contacts/{id}", { params: { ...params, header }, body: { age: 1 } });
assert.equal(stale.error?.status, 412);
