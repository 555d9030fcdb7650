// What is known of Python's own names.
const words = (list: string): string[] => list.trim().split(/\s+/);

export const keywords: ReadonlySet<string> = new Set(
  words(`False None True and as assert async await break class continue def del elif else except finally for from global
    if import in is lambda nonlocal not or pass raise return try while with yield`),
);

const exceptions = [
  ...words(`Arithmetic Assertion Attribute BlockingIO BrokenPipe Buffer ChildProcess Connection ConnectionAborted
    ConnectionRefused ConnectionReset EOF Environment FileExists FileNotFound FloatingPoint IO Import ImportCycle
    Indentation Index Interrupted IsADirectory Key Lookup Memory ModuleNotFound Name NotADirectory NotImplemented OS
    Overflow Permission ProcessLookup PythonFinalization Recursion Reference Runtime Syntax System Tab Timeout Type
    UnboundLocal Unicode UnicodeDecode UnicodeEncode UnicodeTranslate Value Windows ZeroDivision`).map(
    (name) => `${name}Error`,
  ),
  ...words('Bytes Deprecation Encoding Future Import PendingDeprecation Resource Runtime Syntax Unicode User').map(
    (name) => `${name}Warning`,
  ),
  ...words(`BaseException BaseExceptionGroup Exception ExceptionGroup GeneratorExit KeyboardInterrupt StopAsyncIteration
    StopIteration SystemExit Warning`),
];

const builtins: ReadonlySet<string> = new Set([
  ...exceptions,
  ...words(`Ellipsis NotImplemented abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr
    classmethod compile complex copyright credits delattr dict dir divmod enumerate eval exec exit filter float format
    frozendict frozenset getattr globals hasattr hash help hex id input int isinstance issubclass iter len license list
    locals map max memoryview min next object oct open ord pow print property quit range repr reversed round set setattr
    slice sorted staticmethod str sum super tuple type vars zip`),
  // What the interpreter, pytest and type checkers add.
  ...words('_ getfixture reveal_type reveal_locals'),
]);

export const isDunder = (name: string): boolean => /^__\w+__$/.test(name);
export const isBuiltin = (name: string): boolean => builtins.has(name) || keywords.has(name) || isDunder(name);

/** One name for what the standard library offers in several places. */
export const standardName = (name: string): string =>
  name.replace(/^(?:typing_extensions|collections\.abc)\./, 'typing.').replace(/^attr\./, 'attrs.');

const mapping = 'get items keys values';
const mutableMapping = `${mapping} clear pop popitem setdefault update`;
const mutableSequence = 'count index append clear extend insert pop remove reverse';

/** The base classes whose attributes are known, but for those with underscores around them. */
const bases: readonly (readonly [RegExp, string])[] = [
  [/^builtins\.object$|^typing\.(?:Generic|Protocol|Iterable|Iterator|Sized|Container|Hashable|Collection)$/, ''],
  [/^abc\.ABC$|^contextlib\.Abstract(?:Async)?ContextManager$/, ''],
  [
    /^builtins\.(?:(?:Base)?Exception|(?:Value|Type|Key|Index|Lookup|Runtime)Error|\w*Warning)$/,
    'args with_traceback add_note',
  ],
  [/^enum\.(?:Enum|Flag)$/, 'name value'],
  [/^typing\.NamedTuple$/, 'count index _asdict _replace _make _fields _field_defaults'],
  [/^typing\.Mapping$/, mapping],
  [/^typing\.MutableMapping$/, mutableMapping],
  [/^builtins\.dict$|^typing\.(?:Dict|TypedDict)$/, `${mutableMapping} copy fromkeys`],
  [/^builtins\.tuple$|^typing\.Sequence$/, 'count index'],
  [/^typing\.MutableSequence$/, mutableSequence],
  [/^builtins\.list$|^typing\.List$/, `${mutableSequence} copy sort`],
];

/** The attributes of a base class from outside the project, if they are known. */
export const attributesOfBase = (name: string): string[] | undefined =>
  bases
    .find(([pattern]) => pattern.test(name))?.[1]
    .split(' ')
    .filter(Boolean);

/** Whether a base class has no part in constructing an instance. */
export const isInertBase = (name: string): boolean =>
  attributesOfBase(name) !== undefined && !/^enum\.|^builtins\.(?!object$)|^typing\.(?:Dict|List)$/.test(name);

/**
 * What a decorator does to what it decorates.
 * - `same`: it gives it back as it was.
 * - `wraps`: it keeps the parameters, but perhaps not the result.
 */
export type Effect = 'same' | 'wraps' | 'property' | 'static' | 'classmethod' | 'dataclass' | 'attrs';

const effects: readonly (readonly [RegExp, Effect])[] = [
  [/^typing\.(?:overload|final|override|runtime_checkable|no_type_check|type_check_only|deprecated)$/, 'same'],
  [/^abc\.abstractmethod$|^warnings\.deprecated$|^enum\.(?:unique|verify)$/, 'same'],
  [/^functools\.(?:lru_cache|cache|total_ordering)$/, 'same'],
  [/^contextlib\.(?:async)?contextmanager$/, 'wraps'],
  [/^builtins\.property$|^functools\.cached_property$/, 'property'],
  [/^builtins\.staticmethod$/, 'static'],
  [/^builtins\.classmethod$/, 'classmethod'],
  [/^dataclasses\.dataclass$/, 'dataclass'],
  [/^attrs\.(?:s|attrs|define|frozen|mutable|dataclass)$/, 'attrs'],
];

export const effectOfStandard = (name: string): Effect | undefined =>
  effects.find(([pattern]) => pattern.test(name))?.[1];
