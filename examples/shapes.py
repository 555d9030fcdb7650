def area(width, height):
    """The area of a rectangle.

    >>>area(2, 3)
    6
    >>> area(2.5, 4)
    10
    """
    return width * height
