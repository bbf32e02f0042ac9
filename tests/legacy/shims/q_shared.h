/* Stands in for the engine's header of this name. */
typedef enum { qfalse, qtrue } qboolean;
