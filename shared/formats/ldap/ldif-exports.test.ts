// LDIF as servers, their tools and address books export it, and searches in it.

import { describe, expect, test } from 'vitest'
import { at } from '../../../e2e/support/line-warning'
import { tryOperations } from './draft'
import { formatFilter, parseFilter } from './filter'
import { parseLdif } from './ldif'
import { Tree } from './tree'

const ADA = 'dn: uid=ada,o=x\ncn: Ada\n'
const ADA_READ = { dn: 'uid=ada,o=x', cn: ['Ada'], uid: ['ada'] }

function read(text: string) {
  const tree = new Tree()
  const parsed = parseLdif(text)
  const { effects, warnings } = tryOperations(tree.entries, parsed.operations)
  tree.apply(effects)
  const entries = tree
    .within('', 'sub')
    .map(({ dn, attributes }) => ({ dn, ...Object.fromEntries(attributes) }))
  return { tree, entries, warnings: [...parsed.warnings, ...warnings] }
}

describe('what ldapsearch prints', () => {
  const TRAILER = '\n# search result\nsearch: 2\nresult: 0 Success\n'
  test.each([
    [`# extended LDIF\n#\n\n# ada, x\n${ADA}${TRAILER}\n# numResponses: 2\n`, []],
    [
      `${TRAILER}control: 1.2.840.113556.1.4.319 false MAUCAQAEAA==\npagedresults: cookie=\n${ADA}`,
      [],
    ],
    [`${ADA}\nsearch: 2\nresult: 4 Size limit exceeded`, [at(5, /Size limit.*may be missing/)]],
    [`${ADA}\n# search reference\nref: ldap://other.example/o=y`, [at(5, /not followed/)]],
    [`SASL/EXTERNAL authentication started\nSASL SSF: 0\n${ADA}`, [at(1, /left out/)]],
  ])('%j', (text, warnings) => {
    expect(read(text)).toMatchObject({ entries: [ADA_READ], warnings })
  })
})

test.each([
  ['cn=Test, Ada,mail=ada@example.org', 'Test, Ada', 'cn=Test\\, Ada,mail=ada@example.org'],
  ['cn=Ada,mail=ada+x@example.org', 'Ada', 'cn=Ada,mail=ada\\+x@example.org'],
  ['cn=Ada "A" <a>; PhD', 'Ada "A" <a>; PhD', 'cn=Ada \\"A\\" \\<a\\>\\; PhD'],
  ['cn=#1 fan,o=Acme, Inc.', '#1 fan', 'cn=\\#1 fan,o=Acme\\, Inc.'],
  ['cn=LAB\\zed\\, Jr; o=x', 'LAB\\zed, Jr', 'cn=LAB\\\\zed\\, Jr,o=x'],
])('the unescaped name %s is read, with a warning', (written, cn, dn) => {
  expect(read(`dn: ${written}\nobjectclass: top\ncn: ${cn}`)).toMatchObject({
    entries: [{ dn, cn: [cn] }],
    warnings: [at(1, /not escaped/)],
  })
})

test.each([
  ['member;range=0-1499: cn=a\nmember;range=0-1499: cn=b', [at(2, /part of member.*missing/)]],
  ['member;range=0-0: cn=a\nmember;Range=1-*:: Y249Yg==', []],
  [
    'l: x\n\ndn: cn=Big\nchangetype: modify\nadd: member;range=0-*\nmember;range=0-*: cn=a\nmember: cn=b',
    [],
  ],
])('Active Directory’s ranges: %j', (lines, warnings) => {
  expect(read(`dn: cn=Big\n${lines}`)).toMatchObject({
    entries: [{ member: ['cn=a', 'cn=b'] }],
    warnings,
  })
})

test('a missing blank line between entries does no harm', () => {
  expect(read(`dn: o=x\no: x\n${ADA}`).entries).toEqual([{ dn: 'o=x', o: ['x'] }, ADA_READ])
})

test.each([
  ['dn: cn=a,,o=x\ncn: a', 4, /expected an attribute/],
  ['dn:\nnamingContexts: o=x', 4, /needs a name/],
  ['dn: cn=a\nphoto:< file:///a\nsn:: %%', 6, /not base64.*from line 4 on/],
  ['dn: cn=a\nchangetype: ntdsSchemaAdd\ncn: a', 5, /not a changetype/],
  ['dn: uid=ada,o=x\nchangetype: add\ncn: Eve', 4, /exists already/],
  ['dn: cn=gone\nchangetype: delete', 4, /no entry cn=gone/],
  ['dn: uid=ada,o=x\nchangetype: modify\nadd: l\nl: x\n-\ndelete: sn', 4, /no sn to delete/],
])('%j is left out whole, and the rest is kept', (record, line, cause) => {
  const { entries, warnings } = read(`${ADA}\n${record}\n\ndn: o=z\no: z`)
  expect(entries).toEqual([ADA_READ, { dn: 'o=z', o: ['z'] }])
  expect(warnings).toEqual([at(line, new RegExp(`${cause.source}.*left out`))])
})

test('a move that fails half way moves nothing', () => {
  const before = `dn: o=x\no: x\n\n${ADA}\ndn: uid=ada,o=y\ncn: Other\n\n`
  const { entries, warnings } = read(
    `${before}dn: o=x\nchangetype: modrdn\nnewrdn: o=y\ndeleteoldrdn: 1`,
  )
  expect(entries).toEqual(read(before).entries)
  expect(warnings).toEqual([at(10, /uid=ada,o=y exists already/)])
})

describe('searches', () => {
  const PEOPLE = String.raw`dn: uid=ada,ou=People,dc=example,dc=org
objectClass: inetOrgPerson
description: a=1, b=2

dn: cn=Test\, Ben (lab),ou=People,dc=example,dc=org
objectClass: inetOrgPerson
uid: ben
memberOf: cn=Staff, ou=Groups, dc=example, dc=org

dn: cn=Staff,ou=Groups,dc=example,dc=org
objectClass: groupOfNames
member: uid=ada, ou=People, dc=example, dc=org
owner: CN=Test\2C Ben (lab),OU=People,DC=example,DC=org
seeAlso: no name at all
`
  const find = (filter: string, text = PEOPLE) =>
    read(text)
      .tree.search([], 'sub', parseFilter(filter))
      .found.map(({ dn }) => /ada|Ben|Staff/.exec(dn)?.[0])

  test.each([
    ['(member=uid=ada,ou=People,dc=example,dc=org)', ['Staff']],
    ['(member:=userid = ADA,ou=people,dc=example,dc=org)', ['Staff']],
    ['(member=uid=ada,ou=People,dc=example)', []],
    ['(member=uid=ada*)', ['Staff']],
    ['(memberOf=cn=Staff,ou=Groups,dc=example,dc=org)', ['Ben']],
    [String.raw`(owner=cn=Test\5c, Ben \28lab\29,ou=People,dc=example,dc=org)`, ['Staff']],
    ['(seeAlso=No name at all)', ['Staff']],
    ['(description=a=1,b=2)', []],
    ['(objectClass=person)', ['Ben', 'ada']],
    ['(objectClass=organizationalPerson)', ['Ben', 'ada']],
    ['(objectClass=residentialPerson)', []],
    ['(objectClass=top)', ['Staff', 'Ben', 'ada']],
    ['(!(objectClass=person))', ['Staff']],
    ['(&(objectClass=inetOrgPerson)(!uid=ada))', ['Ben']],
  ])('%s finds %j', (filter, found) => {
    expect(find(filter)).toEqual(found)
  })

  test('a bare negation is shown in the strict form', () => {
    expect(formatFilter(parseFilter('(!mail=*)'))).toBe('(!(mail=*))')
  })

  test('a member is removed by any spelling of its name', () => {
    const change = 'dn: cn=Staff,ou=Groups,dc=example,dc=org\nchangetype: modify\ndelete: member\n'
    expect(
      find('(member=*)', `${PEOPLE}\n${change}member: uid=ada,ou=People,dc=example,dc=org`),
    ).toEqual([])
  })
})
