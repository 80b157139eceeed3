using Antlr4.Runtime.Misc;
using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsLexer;

namespace ModelDsl.Compiler.Syntax;

/// <summary>What to write instead, for the places where parsing fails.</summary>
internal static class Hints
{
    public const string BreakAfterOperator = "To go on over several lines, put the operator at the end of the line before.";

    private const string ClauseWords = "extends every where within priority perceives influences granularity from with after "
        + "toward then else here into continuous discrete";

    public static string OneOf(IReadOnlyList<string> choices) => choices.Count switch
    {
        0 => "the end of the line",
        1 => choices[0],
        _ => $"{string.Join(", ", choices.Take(choices.Count - 1))} or {choices[choices.Count - 1]}",
    };

    public static string SeparateItems(LineKind kind) =>
        $"If {kind.Noun} starts here, put it on a new line. Otherwise an operator or a comma may be missing.";

    /// <summary>For a token that no line of this kind can start with.</summary>
    public static string ForStart(LineKind kind, Token first, Token next) => first switch
    {
        { Type: ELSE } => "'else' must follow the '}' of an 'if', or a 'move'.",
        { IsOperator: true } or { Type: DOT } => BreakAfterOperator,
        { Type: EVERY or EXTENDS or FROM or WITH or IN or AT or BY or WITHIN or PERCEIVES or INFLUENCES or PRIORITY } =>
            $"If '{first.Text}' belongs to the line before, move it there.",
        { Type: LET } when kind.Noun == LineKind.Member => "Write a field without 'let', as in 'energy = 10'.",
        { Type: IF or FOR or WHILE or REPEAT or CREATE or SCHEDULE or MOVE or KILL or DIE or RETURN or LOAD } =>
            "A statement belongs inside a rule or a function, as in 'on tick { … }' or 'init { … }'.",
        { Type: UNTIL or SET or START } when kind.Noun == LineKind.Declaration => "It belongs inside 'scenario Name { … }'.",
        _ when kind.Keywords.Contains(first.Text) => $"Write '{first.Text}' without '{next.Text}' after it.",
        { IsKeyword: true } when kind.Noun == LineKind.Member && first.Type != MODEL => "Move it out of the braces.",
        _ when ForKeyword(kind, first) is { } meant => meant,
        { IsName: true } when next.Type is ASSIGN or COLON && kind.Noun == LineKind.Declaration =>
            "Start the line with 'param' for a parameter, 'let' for a constant or 'var' for a global.",
        { IsName: true } when next.Type is ASSIGN && kind.Keywords.Contains("set") => $"Write 'set {first.Text} = …'.",
        _ when kind.Example is { } example => $"For example: {example}",
        _ when kind.Noun == LineKind.Declaration => "A declaration starts with a word such as 'agent', 'param' or 'scenario'.",
        _ when kind.Noun == LineKind.Statement => "A statement starts with a name, or a word such as 'let', 'if' or 'for'.",
        _ => $"Such a line starts with {OneOf([.. kind.Keywords.Select(word => $"'{word}'")])}.",
    };

    /// <summary>For a first word that is misspelt, comes from another language or belongs elsewhere.</summary>
    public static string? ForKeyword(LineKind kind, Token first) => first.Text switch
    {
        "function" or "func" or "def" or "void" => "A function starts with 'fn'.",
        "class" or "struct" or "breed" or "species" => "A type starts with 'agent' or 'object'.",
        "const" or "val" => "A constant starts with 'let'.",
        "parameter" => "Did you mean 'param'?",
        "elif" or "elseif" or "elsif" => "Write 'else if'.",
        "switch" or "match" or "case" => "Choose among cases with 'if … { } else if … { } else { }'.",
        "foreach" or "ask" => "Write a loop as in 'for wolf in Wolf { … }'.",
        "int" or "real" or "bool" or "text" or "double" or "float" or "string" =>
            kind.Noun == LineKind.Member ? "The type follows the name, as in 'age: int'." : "Write it as in 'var age: int = 0'.",
        "set" when kind.Noun == LineKind.Statement => "Assign without 'set', as in 'energy = 10'.",
        "agent" or "object" or "event" or "layer" or "param" or "statistic" or "record" or "scenario" or "enum" or "tally" =>
            "Move it out of the braces: it belongs at the top level of the file.",
        "fn" or "action" or "on" => "Move it out of the braces it is in.",
        _ => Spelling.DidYouMean(first.Text, kind.Keywords),
    };

    /// <summary>For a token that cannot follow the one before it.</summary>
    public static string? ForToken(
        Token first, Token previous, Token found, Token next, IntervalSet expected) => found.Type switch
        {
            QUESTION when next.Type == DOT => "Open a value that may be none with 'if let', or give a fallback with '??'.",
            QUESTION => "Choose between two values with 'if condition then a else b'.",
            LET when previous.Type == AND => "Open one value with each 'if let', and put the second 'if let' inside the first.",
            IF or CREATE or SCHEDULE when expected.Contains(NUMBER) => $"Put parentheses around the '{found.Text} …'.",
            THEN when expected.Contains(OPEN_BRACE) => "As a statement, 'if' has braces and no 'then': if hungry { eat() }",
            OPEN_BRACE when expected.Contains(THEN) || previous.Type is THEN or ELSE =>
                "As a value, write 'if condition then a else b'.",
            OPEN_BRACE when expected.Contains(NUMBER) && previous.Type is ASSIGN && first.Type is FN =>
                "Leave out the '=' before a block.",
            OPEN_BRACE when expected.Contains(NUMBER) && previous.Type is ASSIGN =>
                "Write a list in square brackets, as in '[1, 2]'.",
            WHERE when expected.Contains(CLOSE_PAREN) || expected.Contains(CLOSE_BRACKET) || first.Type is LET or VAR =>
                "Name the item that the condition is about, as in 'count(s in Sheep within 5 m where s.hungry)'.",
            NUMBER when previous.Type == CREATE => $"Create several with 'repeat {found.Text} {{ create Sheep() }}'.",
            LET when previous.Type == IF => "'if let' is a statement. As a value, write 'first(Sheep).energy ?? 0'.",
            FOR when expected.Contains(CLOSE_PAREN) => "A list of values has square brackets: '[s.energy for s in Sheep]'.",
            IN when first.Type == KILL => "Kill several in a loop: 'for s in Sheep here { kill s }'.",
            IN when first.Type is IF or WHILE || expected.Contains(CLOSE_PAREN) || expected.Contains(THEN) => next.Type switch
            {
                NUMBER or MINUS => "To ask whether a value is in a range, write 'x >= low and x <= high'.",
                OPEN_BRACKET => "To ask whether a value is in a list, write '[1, 2].contains(x)'.",
                _ => "To ask whether something is in a source, write 'any(x in source where …)'.",
            },
            COMMA when expected.Contains(CLOSE_PAREN) => "Write a point as 'vector(1, 2)', and a list as '[1, 2]'.",
            NAME when first.Type == TIME && previous.Type == NUMBER && expected.Contains(OVER) =>
                "Write a unit alone, as in 'time discrete in min'. For other steps, declare one: 'unit quarter = 15 min'.",
            ASSIGN when expected.Contains(CLOSE_PAREN) && previous.IsName =>
                $"Name an argument with a colon: '{previous.Text}: …'.",
            ASSIGN when previous.Type is EQUAL or LESS or GREATER or PLUS or MINUS =>
                $"Write '{previous.Text}=' without a space.",
            LESS when previous.Type == ASSIGN => "Write '<='.",
            NOT when previous.Type == IS => "Write 'not (x is Type)', or 'x != none'.",
            NONE when previous.Type == IS => "Write '== none'.",
            COLON when expected.Contains(CLOSE_BRACKET) => "Write a map with arrows, as in '[\"a\" -> 1]'.",
            COLON when first.Type is AGENT or OBJECT or EVENT or SCENARIO => "Name the base with 'extends'.",
            NAME or NUMBER or TEXT when expected.Contains(CLOSE_PAREN) || expected.Contains(CLOSE_BRACKET) =>
                Misspelling(previous, found, expected) ?? "A comma or an operator may be missing before it.",
            _ when expected.Contains(TEXT) && previous.Type == FROM =>
                "Put the name in double quotes, as in 'from \"park.geojson\"'.",
            _ when expected.Contains(ELSE) => "As a value, 'if' needs both parts: if condition then a else b",
            _ when previous.Type == PER || (previous.Type == NUMBER && found.Type == NAME) =>
                "Write a unit as in '2 km' or '5 per day'.",
            _ => Misspelling(previous, found, expected),
        };

    /// <summary>A correct line that starts with the same word.</summary>
    public static string? Example(LineKind kind, Token first) => (kind.Noun == LineKind.Statement, first.Type) switch
    {
        (_, LET) => "let speed = 2 km/h",
        (_, VAR) => "var total = 0",
        (true, IF) => "if energy < 1 { die }",
        (true, FOR) => "for wolf in Wolf where wolf.energy > 0 { … }",
        (true, WHILE) => "while energy > 10 { … }",
        (true, REPEAT) => "repeat 10 { … }",
        (true, MOVE) => "move to place, move by step, or move toward target by 10 m",
        (true, CREATE) => "create Wolf(energy: 10) at place",
        (true, SCHEDULE) => "schedule Departure(desk) after 5 min",
        (true, KILL) => "kill prey \"eaten\"",
        (true, DIE) => "die \"starved\"",
        (true, LOAD) => "load Wolf from \"wolves.csv\"",
        (true, START) => "start Treatment(patient), or start timeout after 5 min",
        (true, SEND) => "send Order(4) to supplier after 2 day",
        (true, _) => null,
        (_, SHOW) => "show Wolf { colour = energy, size = 2 }",
        (_, POOL) => "pool Doctors = 3",
        (_, PROCESS) => "activity Treatment(patient: Patient) { needs Doctors; takes 20 min }",
        (_, MESSAGE) => "message Order(quantity: int) from Firm",
        (_, TIMER) => "timer timeout { … }",
        (_, TO) => "to Done, to Rework if part.isFaulty, or to Rework with 10 percent",
        (_, MODEL) => "model WolfSheep",
        (_, TIME) => "time discrete in h",
        (_, ENUM) => "enum Sex { female, male }",
        (_, PARAM) => "param size = 25 in 1..100",
        (_, FN) => "fn area(side: m) = side * side",
        (_, EXTERN) => "extern fn cost(distance: km): real",
        (_, ACTION) => "action eat(food: kg) { … }",
        (_, ON) => "on tick { … }",
        (_, AGENT) => "agent Wolf extends Animal on Meadow { … }",
        (_, EVENT) => "event Arrival(desk: Desk) every 5 min { … }",
        (_, LAYER) => "layer Meadow: grid(50, 50)",
        (_, LEVEL) => "level Fast every 1 s perceives Slow",
        (_, BODY) => "body road on Lanes { … }",
        (_, AGGREGATION) => "aggregation FormPlatoon into Platoon { … }",
        (_, TAKE) => "take tail: Follower[4..9] within 400 m of head",
        (_, STATISTIC) => "statistic wolves = count(Wolf)",
        (_, RECORD) => "record wolves = count(Wolf) every 10",
        (_, SCENARIO) => "scenario Small { until 100 }",
        (_, EXPERIMENT) => "experiment Load of Week { vary servers in 1..4; replications 30 }",
        (_, VARY) => "vary rate in 0.1..0.9 step 0.2, or vary servers in [1, 2, 4]",
        (_, DESIGN) => "design hypercube(50)",
        (_, MEASURE) => "measure served, meanStay within 0.1 min",
        (_, CALIBRATE) => "calibrate from \"observed.csv\"",
        (_, SET) => "set size = 100, wolves = 500",
        (_, AREA) => "area from \"park.geojson\", or area 30.9, -25.5, 32.1, -22.3",
        _ => kind.Example,
    } is { } example ? $"For example: {example}" : null;

    private static string? Misspelling(Token previous, Token found, IntervalSet expected)
    {
        if (expected.Contains(NAME))
        {
            return null;
        }

        var keywords = expected.ToList().Where(type => type is >= IF and <= YEARLY)
            .Select(type => DefaultVocabulary.GetLiteralName(type).Trim('\''))
            .Concat(ClauseWords.Split(' '))
            .ToList();

        // After a number, a misspelt keyword is first read as a unit.
        var suspects = new[] { found, previous }.Where(token => token.Type == NAME && token.Span.Length > 2);
        return suspects.Select(token => Spelling.DidYouMean(token.Text, keywords)).FirstOrDefault(hint => hint is not null);
    }
}
