using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Huffkit.Interop;

/// <summary>A handle that one call uses at a time, and that the library may call back.</summary>
internal abstract class ExclusiveHandle() : SafeHandle(0, ownsHandle: true)
{
    private int _inUse;
    private GCHandle _context;

    public override bool IsInvalid => handle == 0;

    /// <summary>What a callback threw. It cannot pass through the library, so it waits here.</summary>
    internal ExceptionDispatchInfo? CallbackFailure { get; set; }

    /// <summary>A callback's way back here. It is weak, so that a forgotten handle is still freed.</summary>
    internal nint Context
    {
        get
        {
            if (!_context.IsAllocated)
            {
                _context = GCHandle.Alloc(this, GCHandleType.Weak);
            }
            return GCHandle.ToIntPtr(_context);
        }
    }

    /// <summary>Turns a race, which would corrupt native memory, into an exception.</summary>
    internal Use Enter()
    {
        if (Interlocked.Exchange(ref _inUse, 1) != 0)
        {
            throw new InvalidOperationException("Another call is using this object.");
        }
        return new Use(this);
    }

    protected static T FromContext<T>(nint context) => (T)GCHandle.FromIntPtr(context).Target!;

    protected abstract void Free();

    protected sealed override bool ReleaseHandle()
    {
        Free();
        if (_context.IsAllocated)
        {
            _context.Free();
        }
        return true;
    }

    internal readonly ref struct Use(ExclusiveHandle owner)
    {
        public void Dispose() => Volatile.Write(ref owner._inUse, 0);
    }
}
