#pragma once
/* Floating point is refused where it is used, so no limit is needed. */
