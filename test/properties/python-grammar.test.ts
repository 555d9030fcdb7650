import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect } from 'vitest';
import { isPlainPython } from '../../core/languages/python/plain-grammar.js';
import { property } from '../support/property.js';

const statements = [
  'a , * b = f ( 1 , * c , d = 2 , ** e ) [ 1 : 2 , ... ] . g',
  'x += [ n for n , m in y if not n in z ] if a else lambda p , q = 1 , * r : - p ** 2',
  "print ( f'{a.b(c)[0]!r:>3}' 'b' , { 1 : 2 , ** a } , { a , * b } , ( n for n in y ) , b'a' )",
  'from a . b import ( c as d , e , ) ; import a . b as c ; del a [ 0 ] , b . c ; assert a , b',
  '@ a . b ( 1 ) \n def f ( a , / , b : int = 1 , * , c , ** d ) -> int : \n\t yield a \n\t a = [ ( yield ) , b ] \n\t return a , b',
  'class A ( B , metaclass = M ) : \n\t x : int = 1.5e3 \n\t def f ( a ) : pass',
  'for a , b in c : \n\t if a is not b : break \n\t elif a : continue \n else : pass',
  'try : \n\t raise a from b \n except ( A , B ) as e : pass \n except : pass \n finally : pass',
  "from a import * ; a . b : int = 1 + \\\n f'{a+1}{b*c}' ; from a import ( b , c )",
  'class A : \n\t from a import b \n\t a : b',
  'with a as b , c as ( d , e ) : \n\t while ( n := 0x1f ) < 3 : pass',
].map((statement) => statement.split(' '));
const tokens = [...new Set(statements.flat()), 'None', 'await', 'async', 'global', '__debug__', '01', '1_', '#', '\\'];

/** A valid statement in which a few tokens are replaced, dropped or added. */
const mutants = fc
  .tuple(
    fc.constantFrom(...statements),
    fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.array(fc.constantFrom(...tokens), { maxLength: 1 })), { maxLength: 2 }),
  )
  .map(([statement, changes]) =>
    changes
      .reduce((list, [at, count, added]) => list.toSpliced(at % list.length, count, ...added), statement)
      .join(' ')
      .replaceAll('\n ', '\n')
      .replaceAll('\t', '   '),
  );

const judge = `
import ast, json, sys, warnings
warnings.simplefilter("ignore")
def is_wrong(code):
    try:
        compile(code, "example", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except SyntaxError:
        return True
json.dump(list(filter(is_wrong, json.load(sys.stdin))), sys.stdout)
`;

property(
  'what the quick recogniser accepts, CPython compiles',
  fc.noShrink(fc.array(mutants, { minLength: 4000, maxLength: 4000 })),
  (codes) => {
    const accepted = [...new Set(codes)].filter((code) => isPlainPython(code));
    expect(accepted.length).toBeGreaterThan(20);
    expect(JSON.parse(execFileSync('python3', ['-c', judge], { input: JSON.stringify(accepted) }).toString())).toEqual(
      [],
    );
  },
  3,
);
