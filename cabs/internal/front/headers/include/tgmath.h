#error "<tgmath.h> is not supported: include <math.h> instead"
