namespace ModelDsl.Data.Tables;

/// <summary>Gives every line the same ending, even in a file that mixes them, so that lines can be counted.</summary>
internal sealed class LineFeedReader(TextReader inner) : TextReader
{
    private bool afterReturn;

    public override int Read(char[] buffer, int index, int count)
    {
        var end = index;
        while (end < index + count && inner.Read(buffer, end, index + count - end) is > 0 and var read)
        {
            foreach (var c in buffer.AsSpan(end, read))
            {
                if (c != '\n' || !afterReturn)
                {
                    buffer[end++] = c == '\r' ? '\n' : c;
                }

                afterReturn = c == '\r';
            }
        }

        return end - index;
    }
}
