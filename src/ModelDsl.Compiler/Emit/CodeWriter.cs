using System.Globalization;
using System.Text;
using ModelDsl.Compiler.Lowering;

namespace ModelDsl.Compiler.Emit;

/// <summary>Writes lowered expressions as C#.</summary>
internal static class CodeWriter
{
    private const int Loosest = 0;
    private const int Unary = 9;
    private const int Primary = 10;

    public static string Write(Code code) => Write(code, Loosest);

    public static string Write(IEnumerable<Code> codes) => string.Join(", ", codes.Select(code => Write(code)));

    private static string Write(Code code, int context)
    {
        var (text, precedence) = code switch
        {
            ConstantCode constant when Constant(constant.Value) is var literal => (literal, literal[0] == '-' ? Unary : Primary),
            NameCode name => (name.Identifier, Primary),
            MemberCode member => ($"{Write(member.Target, Primary)}.{member.Member}", Primary),
            IndexCode index => ($"{Write(index.Target, Primary)}[{Write(index.Index)}]", Primary),
            CallCode call => ($"{Write(call.Method, Primary)}({Write(call.Arguments)})", Primary),
            NewCode creation => (New(creation), Primary),
            ListCode list => ($"[{Write(list.Items)}]", Primary),
            TupleCode tuple => ($"({Write(tuple.Items)})", Primary),
            UnaryCode unary => (unary.Operator + Write(unary.Operand, Primary), Unary),

            // A project may have overflow checks on, and these casts are meant to wrap.
            CastCode { Type: "uint" or "ulong" } cast => ($"unchecked(({cast.Type}){Write(cast.Operand, Primary)})", Primary),
            CastCode cast => ($"({cast.Type}){Write(cast.Operand, Primary)}", Unary),
            BinaryCode binary => Binary(binary),
            ConditionalCode choice => ($"{Write(choice.Condition, 1)} ? {Write(choice.Then, 1)} : {Write(choice.Else)}", Loosest),
            LambdaCode lambda => ($"{lambda.Parameter} => {Write(lambda.Body)}", Loosest),
            _ => throw new ArgumentException($"Unknown code {code.GetType().Name}.", nameof(code)),
        };
        return precedence < context ? $"({text})" : text;
    }

    private static (string Text, int Precedence) Binary(BinaryCode binary)
    {
        var precedence = binary.Operator switch
        {
            "*" or "/" or "%" => 8,
            "+" or "-" => 7,
            "<" or "<=" or ">" or ">=" or "is" => 6,
            "==" or "!=" => 5,
            "&" or "|" or "^" => 4,
            "&&" => 3,
            "||" => 2,
            _ => 1,
        };

        // C# would take the arguments "a < b, c > (d)" for a generic call, unless c is in parentheses.
        var isAmbiguous = binary is { Operator: ">", Left: NameCode or MemberCode };
        var left = Write(binary.Left, precedence == 4 ? 5 : precedence);
        var right = Write(binary.Right, precedence + 1);
        return (isAmbiguous && right[0] is '(' or '[' ? $"({left}) > {right}" : $"{left} {binary.Operator} {right}", precedence);
    }

    private static string New(NewCode creation)
    {
        var settings = string.Join(", ", creation.Settings.Select(setting => $"{setting.Property} = {Write(setting.Value)}"));
        return $"new {creation.Type}({Write(creation.Arguments)})" + (settings.Length == 0 ? "" : $" {{ {settings} }}");
    }

    private static string Constant(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        int number => number.ToString(CultureInfo.InvariantCulture),
        long number => number.ToString(CultureInfo.InvariantCulture) + "L",
        ulong number => $"0x{number.ToString("X16", CultureInfo.InvariantCulture)}UL",
        double number => Real(number),
        string text => Quoted(text),
        _ => throw new ArgumentException($"Unknown constant {value}.", nameof(value)),
    };

    private static string Real(double number)
    {
        if (double.IsNaN(number) || double.IsInfinity(number))
        {
            return double.IsNaN(number) ? "double.NaN" : number > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        // The generator may run on the .NET Framework, whose "R" does not always round-trip.
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        var roundTrips = double.Parse(text, CultureInfo.InvariantCulture) == number;
        text = roundTrips ? text : number.ToString("G17", CultureInfo.InvariantCulture);
        return text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text;
    }

    private static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var letter in text)
        {
            quoted.Append(letter is '"' or '\\' ? "\\" + letter
                : letter is >= ' ' and <= '~' || char.IsLetterOrDigit(letter) ? letter.ToString()
                : "\\u" + ((int)letter).ToString("X4", CultureInfo.InvariantCulture));
        }

        return quoted.Append('"').ToString();
    }
}
