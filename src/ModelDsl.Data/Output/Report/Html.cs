using System.Globalization;
using System.Net;
using System.Text;

namespace ModelDsl.Data.Output.Report;

/// <summary>Builds markup in which every interpolated value is text.</summary>
internal sealed class Html
{
    private readonly StringBuilder markup = new();

    public void Add(FormattableString part) => markup.AppendFormat(
        CultureInfo.InvariantCulture, part.Format, Array.ConvertAll(part.GetArguments(), value => value switch
        {
            null or double or long or int => value,
            _ => WebUtility.HtmlEncode(value.ToString()),
        }));

    /// <summary>Only for markup of our own.</summary>
    public void AddMarkup(string constant) => markup.Append(constant);

    public void AddTable(IReadOnlyList<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        Add($"<div class=\"scroll\"><table><thead><tr>");
        foreach (var name in header)
        {
            Add($"<th>{name}</th>");
        }

        Add($"</tr></thead><tbody>\n");
        foreach (var row in rows)
        {
            Add($"<tr>");
            foreach (var cell in row)
            {
                Add($"<td>{Shown.Value(cell)}</td>");
            }

            Add($"</tr>\n");
        }

        Add($"</tbody></table></div>\n");
    }

    public override string ToString() => markup.ToString();
}
