using System.Runtime.InteropServices;

namespace Huffkit.Interop;

internal sealed class TableHandle() : SafeHandle(0, ownsHandle: true)
{
    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        Native.huffkit_table_free(handle);
        return true;
    }
}
