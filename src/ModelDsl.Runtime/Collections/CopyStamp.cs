namespace ModelDsl.CompilerServices;

/// <summary>
/// Remembers that a collection still equals the one it was copied from. It names that one by its array, which is never
/// shared: holding the collection itself would keep a whole chain of earlier copies alive.
/// </summary>
internal struct CopyStamp
{
    private long _version;
    private long _versionWhenCopied;
    private long _sourceVersion;
    private Array? _sourceStorage;

    public static bool AreInStep(in CopyStamp a, Array storageOfA, in CopyStamp b, Array storageOfB) =>
        a.Mirrors(b, storageOfB) || b.Mirrors(a, storageOfA);

    public void Change() => _version++;

    public void Copied(in CopyStamp source, Array sourceStorage)
    {
        _versionWhenCopied = ++_version;
        _sourceVersion = source._version;

        // All empty collections share one array, which therefore names none of them.
        _sourceStorage = sourceStorage.Length > 0 ? sourceStorage : null;
    }

    private readonly bool Mirrors(in CopyStamp source, Array sourceStorage) =>
        _sourceStorage == sourceStorage && _version == _versionWhenCopied && _sourceVersion == source._version;
}
